package org.qpblu.studies.iterative;

import org.qpblu.catalog.NamedKernel;
import org.qpblu.iterative.FactoredProjection;
import org.qpblu.iterative.FactoredProjection.Lifted;
import org.qpblu.iterative.ImplicitProjection;
import org.qpblu.iterative.IterativeFactorization;
import org.qpblu.iterative.ProjectedCg;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.KernelOptions;

/** The iterative studies, each a Krylov method with its preconditioners. The service loader makes the subclasses. */
public abstract class IterativeStudy extends NamedKernel {
    private IterativeStudy(String name, String description) {
        super(name, description, IterativeFactorization.ABILITIES);
    }

    /** The kernel {@code pcg-implicit}. */
    public static final class Implicit extends IterativeStudy {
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
    public static final class Augmented extends IterativeStudy {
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
    public static final class Orthogonal extends IterativeStudy {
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
    public static final class MinimumResidual extends IterativeStudy {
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
