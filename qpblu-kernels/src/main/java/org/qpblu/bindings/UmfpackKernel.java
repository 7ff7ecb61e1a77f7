package org.qpblu.bindings;

import org.qpblu.spi.Ability;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.KernelOptions;

/** The kernel {@code umfpack}. */
public final class UmfpackKernel extends OptionalKernel {
    /** For the service loader. */
    public UmfpackKernel() {
        super("umfpack", "UMFPACK, an unsymmetric multifrontal LU", Ability.SEPARATE_SOLVES);
    }

    @Override
    void load() throws UnavailableException {
        requireJna();
        Umfpack.load();
    }

    @Override
    Factorization start(KernelOptions options) {
        return new UmfpackFactorization(options);
    }
}
