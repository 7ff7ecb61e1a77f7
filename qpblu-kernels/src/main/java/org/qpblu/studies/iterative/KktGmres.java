package org.qpblu.studies.iterative;

import org.qpblu.iterative.FactoredProjection;
import org.qpblu.iterative.Gmres;
import org.qpblu.iterative.IterativeFactorization;
import org.qpblu.iterative.Preconditioner;
import org.qpblu.spi.KernelOptions;

/**
 * GMRES on K itself, with the preconditioners of chapters 3 and 4 of Haws, "Preconditioning KKT Systems". They act from
 * the right, and not from the left as there, so that what is minimized is the true residual.
 */
final class KktGmres extends IterativeFactorization {
    /** The preconditioners, by the thesis's names and with its drop tolerances. */
    enum Method {
        CP(0),
        SAINV(0.1),
        RIF(0.1),
        ILU(0.01),
        LOCAL_CP(0),
        LOCAL_SC(0);

        final double drop;

        Method(double drop) {
            this.drop = drop;
        }
    }

    /** A run ends where the thesis gives up, or sooner if its basis would have more entries than these. */
    private static final int LONGEST_RUN = 200;

    private static final int SHORTEST_RUN = 20;
    private static final int BASIS_ENTRIES = 1 << 24;

    private final Gmres gmres;

    private KktGmres(KernelOptions options, Preconditioner preconditioner) {
        super(options, preconditioner);
        gmres = new Gmres(k, preconditioner, allowance);
    }

    static KktGmres of(KernelOptions options, Method method, double drop) {
        return new KktGmres(
                options,
                switch (method) {
                    case CP ->
                        new FactoredProjection(options, options.preconditioner(), FactoredProjection.Lifted.NEITHER);
                    case SAINV, RIF -> new ApproximateProjection(new Conjugation(method == Method.RIF, drop));
                    case ILU -> new MatchedIlu(drop);
                    case LOCAL_CP -> new LocalProjection(options, KernelOptions.Preconditioner.DIAGONAL);
                    case LOCAL_SC -> new LocalProjection(options, KernelOptions.Preconditioner.EXACT);
                });
    }

    @Override
    protected void resize() {
        gmres.resize(Math.min(LONGEST_RUN, Math.max(SHORTEST_RUN, BASIS_ENTRIES / (k.order + 1))));
    }

    @Override
    protected void approximate(double[] b, double tolerance) {
        gmres.run(b, tolerance);
    }

    @Override
    public String objection() {
        return k.hasPlainCorner() ? "its incomplete factors would be too dense" : super.objection();
    }
}
