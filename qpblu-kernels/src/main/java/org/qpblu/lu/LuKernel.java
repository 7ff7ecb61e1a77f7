package org.qpblu.lu;

import java.util.Set;
import org.qpblu.spi.Ability;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.KernelOptions;

/** The kernel {@code lu}. */
public final class LuKernel implements Kernel {
    /** For the service loader. */
    public LuKernel() {}

    @Override
    public String name() {
        return "lu";
    }

    @Override
    public String description() {
        return "Markowitz LU with threshold partial, rook or complete pivoting";
    }

    @Override
    public Set<Ability> abilities() {
        return Set.of(Ability.SEPARATE_SOLVES, Ability.RANK, Ability.DEFLATION);
    }

    @Override
    public Factorization create(KernelOptions options) {
        return new MarkowitzFactorization(options);
    }
}
