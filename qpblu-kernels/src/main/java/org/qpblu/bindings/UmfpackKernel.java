package org.qpblu.bindings;

import java.util.Set;
import org.qpblu.spi.Ability;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.KernelOptions;

/** The kernel {@code umfpack}. */
public final class UmfpackKernel extends OptionalKernel {
    /** For the service loader. */
    public UmfpackKernel() {
        super("umfpack", "UMFPACK, an unsymmetric multifrontal LU");
    }

    @Override
    public Set<Ability> abilities() {
        return Set.of(Ability.SEPARATE_SOLVES);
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
