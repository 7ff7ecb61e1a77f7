package org.qpblu.ldl;

import java.util.Set;
import org.qpblu.spi.Ability;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.KernelOptions;

/** The kernel {@code ldl}. */
public final class LdlKernel implements Kernel {
    /** For the service loader. */
    public LdlKernel() {}

    @Override
    public String name() {
        return "ldl";
    }

    @Override
    public String description() {
        return "Sparse symmetric indefinite LDL' with threshold pivoting, in pure Java";
    }

    @Override
    public Set<Ability> abilities() {
        return StoredFactorization.ABILITIES;
    }

    @Override
    public Factorization create(KernelOptions options) {
        return new LdlFactorization(options);
    }
}
