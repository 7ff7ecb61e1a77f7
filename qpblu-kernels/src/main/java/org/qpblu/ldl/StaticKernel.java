package org.qpblu.ldl;

import java.util.Set;
import org.qpblu.spi.Ability;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.KernelOptions;

/** The kernel {@code ldl-static}. */
public final class StaticKernel implements Kernel {
    /** For the service loader. */
    public StaticKernel() {}

    @Override
    public String name() {
        return "ldl-static";
    }

    @Override
    public String description() {
        return "Sparse LDL' with static pivots, regularization and refinement, in pure Java";
    }

    @Override
    public Set<Ability> abilities() {
        return Set.of(Ability.INERTIA);
    }

    @Override
    public Factorization create(KernelOptions options) {
        return new RegularizedFactorization(options);
    }
}
