package org.qpblu.studies.iterative;

import java.util.Map;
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

    /** The kernel {@code gmres}. */
    public static final class GeneralizedResidual extends IterativeStudy {
        /** For the service loader. */
        public GeneralizedResidual() {
            super("gmres", "GMRES with exact, approximate or local constraint preconditioners, or an incomplete LU");
        }

        @Override
        public Map<String, String> ownOptions() {
            return Map.of(
                    "method", "the preconditioner: cp, sainv, rif, ilu, local-cp or local-sc (default: cp)",
                    "drop", "the drop tolerance, in [0, 1) (default: 0.1 for sainv and rif, 0.01 for ilu)");
        }

        @Override
        public Factorization create(KernelOptions options) {
            KktGmres.Method method = choice(options, "method", KktGmres.Method.CP);
            String drop = options.ownOptions().get("drop");
            return KktGmres.of(options, method, drop == null ? method.drop : share(drop));
        }

        private static double share(String text) {
            String complaint = "drop must be a number in [0, 1), but is \"" + text + "\"";
            try {
                double value = Double.parseDouble(text);
                if (value >= 0 && value < 1) {
                    return value;
                }
            } catch (NumberFormatException e) {
                throw new IllegalArgumentException(complaint, e);
            }
            throw new IllegalArgumentException(complaint);
        }
    }
}
