package org.qpblu.ldl;

import java.util.Set;
import org.qpblu.spi.Ability;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.KernelOptions;

/** The kernel {@code dense}. */
public final class DenseKernel implements Kernel {
    /** For the service loader. */
    public DenseKernel() {}

    @Override
    public String name() {
        return "dense";
    }

    @Override
    public String description() {
        return "Dense symmetric indefinite LDL' for small matrices, in pure Java";
    }

    @Override
    public Set<Ability> abilities() {
        return StoredFactorization.ABILITIES;
    }

    @Override
    public Factorization create(KernelOptions options) {
        return new DenseFactorization(options);
    }
}
