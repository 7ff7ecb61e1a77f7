package org.qpblu.catalog;

import java.util.Map;
import java.util.Set;
import org.qpblu.iterative.FactoredProjection;
import org.qpblu.iterative.FactoredProjection.Lifted;
import org.qpblu.iterative.ImplicitProjection;
import org.qpblu.iterative.IterativeFactorization;
import org.qpblu.iterative.ProjectedCg;
import org.qpblu.ldl.DenseFactorization;
import org.qpblu.ldl.LdlFactorization;
import org.qpblu.ldl.StoredFactorization;
import org.qpblu.lu.MarkowitzFactorization;
import org.qpblu.lu.SpikeOrdering;
import org.qpblu.spi.Ability;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.KernelOptions;

/** The kernels that the solver relies on. The service loader makes the subclasses. */
public abstract class ProductionKernel extends NamedKernel {
    private ProductionKernel(String name, String description, Set<Ability> abilities) {
        super(name, description, abilities);
    }

    /** The kernel {@code ldl}. */
    public static final class Ldl extends ProductionKernel {
        /** For the service loader. */
        public Ldl() {
            super(
                    "ldl",
                    "Sparse symmetric indefinite LDL' with threshold pivoting, in pure Java",
                    StoredFactorization.ABILITIES);
        }

        @Override
        public Factorization create(KernelOptions options) {
            return new LdlFactorization(options);
        }
    }

    /** The kernel {@code dense}. */
    public static final class Dense extends ProductionKernel {
        /** For the service loader. */
        public Dense() {
            super(
                    "dense",
                    "Dense symmetric indefinite LDL' for small matrices, in pure Java",
                    StoredFactorization.ABILITIES);
        }

        @Override
        public Factorization create(KernelOptions options) {
            return new DenseFactorization(options);
        }
    }

    /** The kernel {@code lu}. */
    public static final class Lu extends ProductionKernel {
        /** For the service loader. */
        public Lu() {
            super(
                    "lu",
                    "Markowitz LU with threshold partial, rook or complete pivoting",
                    Set.of(Ability.SEPARATE_SOLVES, Ability.RANK, Ability.DEFLATION));
        }

        @Override
        public Factorization create(KernelOptions options) {
            return new MarkowitzFactorization(options, choice(options, "implicit", SpikeOrdering.Method.OFF));
        }

        @Override
        public Map<String, String> ownOptions() {
            return Map.of("implicit", "srt or spk1: store only the inverse of L, in that spike order (default: off)");
        }
    }

    /** The kernel {@code pcg}. */
    public static final class Pcg extends ProductionKernel {
        /** For the service loader. */
        public Pcg() {
            super(
                    "pcg",
                    "Projected conjugate gradients with a constraint preconditioner",
                    IterativeFactorization.ABILITIES);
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
}
