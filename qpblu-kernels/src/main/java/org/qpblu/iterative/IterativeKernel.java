package org.qpblu.iterative;

import java.util.Set;
import org.qpblu.iterative.FactoredProjection.Lifted;
import org.qpblu.kernel.NamedKernel;
import org.qpblu.spi.Ability;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.KernelOptions;

/** The iterative kernels, each a Krylov method with its preconditioners. The service loader makes the subclasses. */
public abstract class IterativeKernel extends NamedKernel {
    private IterativeKernel(String name, String description) {
        super(name, description, Set.of(Ability.ITERATIVE, Ability.OPERATOR));
    }

    /** The kernel {@code pcg}. */
    public static final class Projected extends IterativeKernel {
        /** For the service loader. */
        public Projected() {
            super("pcg", "Projected conjugate gradients with a constraint preconditioner");
        }

        @Override
        public Factorization create(KernelOptions options) {
            return new ProjectedCg(
                    options,
                    options.preconditioner() == KernelOptions.Preconditioner.INCOMPLETE
                            ? new ImplicitProjection(options)
                            : new FactoredProjection(options, options.preconditioner(), Lifted.NEITHER));
        }
    }

    /** The kernel {@code pcg-implicit}. */
    public static final class Implicit extends IterativeKernel {
        /** For the service loader. */
        public Implicit() {
            super("pcg-implicit", "Projected conjugate gradients that factor only a basis of the rows");
        }

        @Override
        public Factorization create(KernelOptions options) {
            return new ProjectedCg(options, new ImplicitProjection(options));
        }
    }

    /** The kernel {@code cg-augmented}. */
    public static final class Augmented extends IterativeKernel {
        /** For the service loader. */
        public Augmented() {
            super("cg-augmented", "Conjugate gradients on the doubly augmented system");
        }

        @Override
        public Factorization create(KernelOptions options) {
            return new AugmentedCg(options, new FactoredProjection(options, options.preconditioner(), Lifted.ROWS));
        }
    }

    /** The kernel {@code opins}. */
    public static final class Orthogonal extends IterativeKernel {
        /** For the service loader. */
        public Orthogonal() {
            super("opins", "MINRES on the orthogonally projected null space, for singular systems too");
        }

        @Override
        public Factorization create(KernelOptions options) {
            // The metric of the projection must be diagonal.
            KernelOptions.Preconditioner metric = options.preconditioner() == KernelOptions.Preconditioner.IDENTITY
                    ? KernelOptions.Preconditioner.IDENTITY
                    : KernelOptions.Preconditioner.DIAGONAL;
            return new Opins(options, new FactoredProjection(options, metric, Lifted.VARIABLES));
        }
    }

    /** The kernel {@code minres}. */
    public static final class MinimumResidual extends IterativeKernel {
        /** For the service loader. */
        public MinimumResidual() {
            super("minres", "MINRES with a block-diagonal preconditioner, and multigrid for control problems");
        }

        @Override
        public Factorization create(KernelOptions options) {
            return new BlockMinres(options, new BlockDiagonal(options));
        }
    }
}
