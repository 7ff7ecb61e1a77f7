package org.qpblu.ldl;

import java.util.Set;
import org.qpblu.spi.Ability;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.KernelOptions;

/** The kernel {@code ldl-mindegree}. */
public final class MinimumDegreeKernel implements Kernel {
    /** For the service loader. */
    public MinimumDegreeKernel() {}

    @Override
    public String name() {
        return "ldl-mindegree";
    }

    @Override
    public String description() {
        return "LDL' that chooses stable pivots of minimum degree while it factors";
    }

    @Override
    public Set<Ability> abilities() {
        return StoredFactorization.ABILITIES;
    }

    @Override
    public Factorization create(KernelOptions options) {
        return new MinimumDegreeFactorization(options);
    }
}
