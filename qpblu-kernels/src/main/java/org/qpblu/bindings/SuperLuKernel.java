package org.qpblu.bindings;

import org.qpblu.spi.Ability;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.KernelOptions;

/** The kernel {@code superlu}. */
public final class SuperLuKernel extends OptionalKernel {
    /** For the service loader. */
    public SuperLuKernel() {
        super("superlu", "SuperLU, a supernodal LU", Ability.SEPARATE_SOLVES);
    }

    @Override
    void load() throws UnavailableException {
        requireJna();
        SuperLu.load();
    }

    @Override
    Factorization start(KernelOptions options) {
        return new SuperLuFactorization(options);
    }
}
