package org.qpblu.studies.ldl;

import java.util.Set;
import org.qpblu.catalog.NamedKernel;
import org.qpblu.ldl.StoredFactorization;
import org.qpblu.spi.Ability;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.KernelOptions;

/** The LDL' studies, which differ in how they choose pivots. The service loader makes the subclasses. */
public abstract class LdlStudy extends NamedKernel {
    private LdlStudy(String name, String description) {
        this(name, description, StoredFactorization.ABILITIES);
    }

    private LdlStudy(String name, String description, Set<Ability> abilities) {
        super(name, description, abilities);
    }

    /** The kernel {@code ldl-static}. */
    public static final class Static extends LdlStudy {
        /** For the service loader. */
        public Static() {
            super(
                    "ldl-static",
                    "Sparse LDL' with static pivots, regularization and refinement, in pure Java",
                    Set.of(Ability.INERTIA));
        }

        @Override
        public Factorization create(KernelOptions options) {
            return new RegularizedFactorization(options);
        }
    }

    /** The kernel {@code ldl-mindegree}. */
    public static final class LeastDegree extends LdlStudy {
        /** For the service loader. */
        public LeastDegree() {
            super("ldl-mindegree", "LDL' that chooses stable pivots of minimum degree while it factors");
        }

        @Override
        public Factorization create(KernelOptions options) {
            return new MinimumDegreeFactorization(options);
        }
    }

    /** The kernel {@code ldl-blockpivot}. */
    public static final class BlockPivot extends LdlStudy {
        /** For the service loader. */
        public BlockPivot() {
            super("ldl-blockpivot", "LDL' with fill-free 2x2 pivots, for block-diagonal constraints");
        }

        @Override
        public Factorization create(KernelOptions options) {
            return new BlockPivotFactorization(options);
        }
    }

    /** The kernel {@code ldl-saddle}. */
    public static final class Saddle extends LdlStudy {
        /** For the service loader. */
        public Saddle() {
            super("ldl-saddle", "LDL' in a static saddle-point order, for constraints with a triangular basis");
        }

        @Override
        public Factorization create(KernelOptions options) {
            return new SaddleFactorization(options);
        }
    }
}
