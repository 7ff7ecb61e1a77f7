package org.qpblu.bindings;

import org.qpblu.spi.Factorization;
import org.qpblu.spi.KernelOptions;

/** The kernel {@code pardiso}. */
public final class PardisoKernel extends OptionalKernel {
    /** For the service loader. */
    public PardisoKernel() {
        super("pardiso", "oneMKL PARDISO, a supernodal LDL' with static pivots");
    }

    @Override
    void load() throws UnavailableException {
        requireJna();
        Pardiso.load();
    }

    @Override
    Factorization start(KernelOptions options) {
        return new PardisoFactorization(options);
    }
}
