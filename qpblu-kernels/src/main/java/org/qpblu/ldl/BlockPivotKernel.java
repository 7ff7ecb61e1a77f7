package org.qpblu.ldl;

import java.util.Set;
import org.qpblu.spi.Ability;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.KernelOptions;

/** The kernel {@code ldl-blockpivot}. */
public final class BlockPivotKernel implements Kernel {
    /** For the service loader. */
    public BlockPivotKernel() {}

    @Override
    public String name() {
        return "ldl-blockpivot";
    }

    @Override
    public String description() {
        return "LDL' with fill-free 2x2 pivots, for block-diagonal constraints";
    }

    @Override
    public Set<Ability> abilities() {
        return StoredFactorization.ABILITIES;
    }

    @Override
    public Factorization create(KernelOptions options) {
        return new BlockPivotFactorization(options);
    }
}
