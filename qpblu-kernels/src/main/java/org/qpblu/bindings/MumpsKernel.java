package org.qpblu.bindings;

import org.qpblu.spi.Ability;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.KernelOptions;

/** The kernel {@code mumps}. */
public final class MumpsKernel extends OptionalKernel {
    /** For the service loader. */
    public MumpsKernel() {
        super("mumps", "MUMPS, a multifrontal symmetric indefinite LDL'", Ability.INERTIA, Ability.RANK);
    }

    @Override
    void load() throws UnavailableException {
        requireJna();
        Mumps.load();
    }

    @Override
    Factorization start(KernelOptions options) {
        return new MumpsFactorization(options);
    }
}
