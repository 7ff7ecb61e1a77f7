package org.qpblu.ldl;

import java.util.Set;
import org.qpblu.spi.Ability;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.KernelOptions;

/** The kernel {@code ldl-saddle}. */
public final class SaddleKernel implements Kernel {
    /** For the service loader. */
    public SaddleKernel() {}

    @Override
    public String name() {
        return "ldl-saddle";
    }

    @Override
    public String description() {
        return "LDL' in a static saddle-point order, for constraints with a triangular basis";
    }

    @Override
    public Set<Ability> abilities() {
        return StoredFactorization.ABILITIES;
    }

    @Override
    public Factorization create(KernelOptions options) {
        return new SaddleFactorization(options);
    }
}
