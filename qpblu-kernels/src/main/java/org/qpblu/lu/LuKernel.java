package org.qpblu.lu;

import java.util.Set;
import org.qpblu.kernel.NamedKernel;
import org.qpblu.spi.Ability;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.KernelOptions;

/** The kernel {@code lu}. */
public final class LuKernel extends NamedKernel {
    /** For the service loader. */
    public LuKernel() {
        super(
                "lu",
                "Markowitz LU with threshold partial, rook or complete pivoting",
                Set.of(Ability.SEPARATE_SOLVES, Ability.RANK, Ability.DEFLATION));
    }

    @Override
    public Factorization create(KernelOptions options) {
        return new MarkowitzFactorization(options);
    }
}
