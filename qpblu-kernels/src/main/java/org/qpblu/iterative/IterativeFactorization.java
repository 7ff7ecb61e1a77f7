package org.qpblu.iterative;

import java.util.Arrays;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.qpblu.arrays.Room;
import org.qpblu.spi.Ability;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KktMatrix;

/**
 * What the iterative kernels share. A solve runs the kernel's method on the true residual until that is small, so a
 * method may drift, or solve a regularized system, and still no bad solve passes for a good one.
 *
 * <p>On a series of quasi-definite matrices it may keep the preconditioner of an earlier one, and solve by GMRES while
 * that is quick (Cipolla and Gondzio, "Proximal Stabilized Interior Point Methods for Quadratic Programming and
 * Low-Frequency-Updates Preconditioning Techniques", section 5).
 */
public abstract class IterativeFactorization implements Factorization {
    public static final Set<Ability> ABILITIES = Set.of(Ability.ITERATIVE, Ability.OPERATOR);

    /** The residual over the right-hand side that a solve aims at, and that for a caller who refines. */
    private static final double EXACT = 1e-15;

    private static final double ROUGH = 1e-6;

    /** A residual this small beside the solution is rounding error. */
    private static final double ROUNDING = 1e-15;

    /** A solve that has stopped improving is good if it is within this factor of its aim. */
    private static final double LENIENCY = 1e3;

    /** Recurred residuals part from true ones at about this share of the first. */
    private static final double ONE_RUN = 1e-12;

    private static final int MOST_RESTARTS = 8;

    /** By default a solve may take so many iterations and so many for each unknown, up to the most. */
    private static final int LEAST_ITERATIONS = 500;

    private static final int ITERATIONS_PER_UNKNOWN = 10;
    private static final int MOST_ITERATIONS = 5000;

    /** The iterations that the first solve is expected to take. */
    private static final int FORECAST = 30;

    protected final Saddle k = new Saddle();
    protected final Allowance allowance = new Allowance();

    private final KernelOptions options;
    private final Preconditioner preconditioner;
    private final Gmres gmres;
    private BooleanSupplier cancelled = () -> false;
    private boolean newPattern = true;
    private boolean prepared;
    private boolean kept;
    private long spared;
    private long usual = FORECAST;
    private double[] given = Room.NO_REALS;
    private double[] residual = Room.NO_REALS;
    private double[] trial = Room.NO_REALS;

    protected IterativeFactorization(KernelOptions options, Preconditioner preconditioner) {
        this.options = options;
        this.preconditioner = preconditioner;
        gmres = new Gmres(k, preconditioner, allowance);
    }

    /** Makes room for the matrix in {@link #k}. */
    protected abstract void resize();

    /** Overwrites {@code b} with a solution whose residual, as the method measures it, has fallen by the tolerance. */
    protected abstract void approximate(double[] b, double tolerance);

    /** Whether the method works when the preconditioner has passed over dependent rows. */
    protected boolean acceptsDependentRows() {
        return false;
    }

    @Override
    public final void analyse(KktMatrix matrix) {
        newPattern = true;
    }

    @Override
    public final Result factor(KktMatrix matrix, BooleanSupplier stop) {
        cancelled = stop;
        allowance.watch(stop);
        given = Room.atLeast(given, matrix.order());
        residual = Room.atLeast(residual, matrix.order());
        trial = Room.atLeast(trial, matrix.order());
        newPattern |= matrix.isQuasiDefinite() != k.matrix.isQuasiDefinite();
        k.load(matrix, trial);
        if (!k.hasPlainCorner()) {
            return Result.UNSUITED;
        }
        resize();
        kept = prepared && !newPattern && matrix.isQuasiDefinite() && options.keepFactors() > 0;
        if (kept) {
            spared++;
            gmres.resize(Math.min(options.keepFactors(), k.order));
        }
        return kept ? Result.FACTORED : prepare();
    }

    private Result prepare() {
        Result result = preconditioner.prepare(k, newPattern, cancelled);
        prepared = result == Result.FACTORED || (result == Result.SINGULAR && acceptsDependentRows());
        newPattern = !prepared;
        spared -= kept ? 1 : 0;
        kept = false;
        return prepared ? Result.FACTORED : result;
    }

    @Override
    public String objection() {
        return "the block of its rows is not diagonal and nonpositive";
    }

    @Override
    public final boolean solve(double[] b) {
        long before = allowance.used();
        System.arraycopy(b, 0, given, 0, k.order);
        boolean converged = kept && refine(b, options.keepFactors()) <= 1;
        if (!converged && (kept ? prepare() == Result.FACTORED : prepared)) {
            int limit = (int) Math.min(MOST_ITERATIONS, LEAST_ITERATIONS + (long) ITERATIONS_PER_UNKNOWN * k.order);
            converged = refine(b, options.innerLimit().orElse(limit)) <= LENIENCY;
        }
        usual = Math.max(1, (usual + allowance.used() - before) / 2);
        return converged;
    }

    /** Solves for {@link #given} into x, and returns the residual over what was aimed at. */
    private double refine(double[] x, long iterations) {
        double share = options.innerTolerance().orElse(k.matrix.isQuasiDefinite() ? ROUGH : EXACT);
        double error = k.residualNorm(given);
        double wanted = share * error;
        double aim = wanted;
        allowance.grant(iterations);
        Arrays.fill(x, 0, k.order, 0);
        System.arraycopy(given, 0, residual, 0, k.order);
        for (int run = 0; run <= MOST_RESTARTS && error > aim && !allowance.isSpent(); run++) {
            // The method's own norm differs from ours, so a restart asks for more than it needs.
            double tolerance = Math.max(ONE_RUN, run == 0 ? share : Math.min(aim / error, 0.1) / 10);
            if (kept) {
                gmres.run(residual, tolerance);
            } else {
                approximate(residual, tolerance);
            }
            double next = tryCorrection(x);
            // The first run may trade a small residual in the rows for a larger one that the next removes.
            if (!(next < error || (run == 0 && Double.isFinite(next)))) {
                break;
            }
            System.arraycopy(trial, 0, x, 0, k.order);
            boolean stalled = run > 0 && next > error / 2;
            error = next;
            aim = wanted + ROUNDING * k.solutionNorm(x);
            if (stalled) {
                break;
            }
        }
        return error == 0 ? 0 : error / aim;
    }

    /** Adds the correction in {@link #residual} to x as a trial, and puts the residual of that in its place. */
    private double tryCorrection(double[] x) {
        for (int i = 0; i < k.order; i++) {
            trial[i] = x[i] + residual[i];
        }
        k.matrix.multiply(trial, residual);
        for (int i = 0; i < k.order; i++) {
            residual[i] = given[i] - residual[i];
        }
        return k.residualNorm(residual);
    }

    @Override
    public final long iterations() {
        return allowance.used();
    }

    @Override
    public final long spared() {
        return spared;
    }

    @Override
    public final long nonzeros() {
        return (usual + 2) * (preconditioner.nonzeros() + 2L * k.matrix.nonzeros() + 4L * k.order);
    }

    @Override
    public final double work() {
        return 20.0 * k.matrix.nonzeros() + (kept ? 0 : preconditioner.work());
    }

    @Override
    public final void close() {
        preconditioner.close();
    }
}
