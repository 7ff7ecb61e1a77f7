package org.qpblu.sdp.interior;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.qpblu.Status;
import org.qpblu.arrays.Dense;
import org.qpblu.sdp.interior.NewtonSystem.Direction;
import org.qpblu.sdp.interior.NewtonSystem.Step;
import org.qpblu.sdp.linear.Matrices;
import org.qpblu.sdp.linear.Products;

/**
 * The infeasible predictor-corrector method of Cipolla and Gondzio, "Proximal-stabilized semidefinite programming",
 * with one interior step to each proximal step.
 */
public final class InteriorMethod {
    /** The method has stalled when no measure of progress has fallen by a tenth in so many iterations. */
    private static final int PATIENCE = 8;

    /** The same for the largest error, once that is within the tolerance. */
    private static final int FINAL_PATIENCE = 2;

    /**
     * How far the first X and S exceed the sizes that the data suggest. Where the optimal y is infinite, the y that the
     * method can reach before rounding stops it grows with the first S.
     */
    private static final double PRIMAL_START = 3;

    private static final double DUAL_START = 1000;

    /** The share of the aim, and of the gap, below which a dual residual does not matter. */
    private static final double NEGLIGIBLE = 0.05;

    /** A constraint that differs from a combination of others by this share of the tolerance holds with them. */
    private static final double DEPENDENT = 1e-3;

    /** A smaller relative pivot of A A' leaves too few digits for the condition that the last steps add. */
    private static final double LEAST_PIVOT = 1e-6;

    /** How often a step is shortened because its estimated length leaves the cone. */
    private static final int BACKTRACKS = 20;

    /** The verdict, with the best point or the one that is a certificate. */
    public record Outcome(Status status, Iterate point, int factorizations) {}

    private final Data data;
    private final Limits limits;
    private final double aim;
    private final Cone[] cones;
    private final NewtonSystem newton;
    private double primalStep;
    private double dualStep;

    private InteriorMethod(Data data, double aim, Limits limits) {
        this.data = data;
        this.aim = aim;
        this.limits = limits;
        Products products = new Products();
        cones = data.blocks.stream()
                .map(block -> block.diagonal
                        ? new DiagonalCone(block, data.b.length, data.h)
                        : new MatrixCone(block, data.h, products, limits::isReached))
                .toArray(Cone[]::new);
        newton = new NewtonSystem(data, cones, limits);
    }

    /** Solves. If the aim is out of reach, the best point is still optimal with errors of at most the tolerance. */
    public static Outcome solve(Data data, double aim, double tolerance, Limits limits) {
        if (!OrthonormalBasis.isAffordable(data) || !new InteriorMethod(data, aim, limits).isIllConditioned()) {
            return new InteriorMethod(data, aim, limits).run(tolerance, data, point -> point);
        }
        limits.log("the constraints are nearly dependent, so an orthonormal basis takes their place");
        OrthonormalBasis basis = new OrthonormalBasis(data, DEPENDENT * tolerance, limits);
        Outcome first = new InteriorMethod(basis.data, aim, limits).run(tolerance, data, basis::restore);
        if (first.status != Status.NUMERICAL_FAILURE) {
            return first;
        }
        // The basis cannot see that a constraint which it left out contradicts the others.
        limits.log("stalled; starting again with the constraints as given");
        Outcome second = new InteriorMethod(data, aim, limits).run(tolerance, data, point -> point);
        boolean proof = second.status == Status.INFEASIBLE || second.status == Status.UNBOUNDED;
        Iterate best = proof || second.point.errors.worst() < first.point.errors.worst() ? second.point : first.point;
        return new Outcome(second.status, best, first.factorizations + second.factorizations);
    }

    /** At the start, the Schur complement is a multiple of A A'. */
    private boolean isIllConditioned() {
        Iterate start = start();
        return newton.factor(start, data.zero()) && newton.leastPivot() < LEAST_PIVOT;
    }

    /** Iterates, and judges each point as one of the caller's program. */
    private Outcome run(double tolerance, Data callers, UnaryOperator<Iterate> restore) {
        limits.log("iteration        objective   dual objective  primal    dual     gap  steps       delta");
        Iterate start = start();
        Iterate best = restore.apply(start);
        double[] records = new double[4];
        Arrays.fill(records, Double.POSITIVE_INFINITY);
        int idle = 0;
        for (Iterate own = start; own != null; own = step(own)) {
            Iterate point = restore.apply(own);
            log(point);
            boolean better = point.errors.worst() < 0.9 * best.errors.worst();
            best = point.errors.worst() < best.errors.worst() ? point : best;
            if (best.errors.worst() <= aim) {
                break;
            }
            if (Certificates.provesInfeasible(callers, point)) {
                return new Outcome(Status.INFEASIBLE, point, newton.factorizations());
            }
            if (Certificates.provesUnbounded(callers, point)) {
                return new Outcome(Status.UNBOUNDED, point, newton.factorizations());
            }
            boolean acceptable = best.errors.worst() <= tolerance;
            idle = (acceptable ? better : improves(point, records)) ? 0 : idle + 1;
            if (idle >= (acceptable ? FINAL_PATIENCE : PATIENCE) || limits.isReached()) {
                break;
            }
        }
        return new Outcome(
                best.errors.worst() <= tolerance ? Status.OPTIMAL : limits.reason(), best, newton.factorizations());
    }

    /** Progress is an error that falls towards the aim, or a dual objective that runs away from the primal one. */
    private boolean improves(Iterate point, double[] records) {
        double[] measures = {
            Math.max(aim, point.errors.primal()),
            Math.max(aim, point.errors.dual()),
            Math.max(aim, point.errors.gap() * point.size()),
            1 / Math.max(1, point.dualObjective - point.objective)
        };
        boolean improves = false;
        for (int k = 0; k < records.length; k++) {
            if (measures[k] < 0.9 * records[k]) {
                records[k] = measures[k];
                improves = true;
            }
        }
        return improves;
    }

    /** Multiples of the identity that are likely to dominate a solution. */
    private Iterate start() {
        double[][][] x = new double[cones.length][][];
        double[][][] s = new double[cones.length][][];
        double primal = PRIMAL_START * Math.max(10, data.order) * data.primalSize;
        for (int k = 0; k < cones.length; k++) {
            x[k] = data.blocks.get(k).identity(primal);
            s[k] = data.blocks.get(k).identity(DUAL_START * data.dualSize + data.h * primal);
            cones[k].accepts(x[k], true);
            cones[k].accepts(s[k], false);
        }
        return new Iterate(data, x, new double[data.b.length], s);
    }

    /** The next point, or null at a limit or a breakdown. */
    private @Nullable Iterate step(Iterate point) {
        double[][][] residual = dualResidualToRemove(point);
        if (!newton.factor(point, residual)) {
            return null;
        }
        double[][][] targets = new double[cones.length][][];
        Arrays.setAll(targets, k -> cones[k].affineTarget());
        Direction predictor = newton.solve(targets);
        double[][][] scaledS = measure(predictor, targets, 1);
        double shortest = Math.min(primalStep, dualStep);
        double gap = Data.dot(targets, targets);
        double predicted = gap
                - primalStep * Data.dot(targets, predictor.scaledX())
                - dualStep * Data.dot(targets, scaledS)
                + primalStep * dualStep * Data.dot(predictor.scaledX(), scaledS);
        // Centring and step lengths follow Toh, Todd and Tutuncu's SDPT3, as the paper does.
        double centring = Math.pow(Math.min(1, Math.max(0, predicted / gap)), Math.max(1, 3 * shortest * shortest));
        // A gap far below the aim would only make M harder to factor.
        centring = Math.max(centring, Math.min(1, 0.1 * aim * point.size() / gap));
        double mu = centring * gap / data.order;

        Arrays.setAll(targets, k -> cones[k].target(mu, predictor.scaledX()[k]));
        double harmless = aim * Math.min(1 + Matrices.largest(data.b), point.size() / Matrices.norm(point.y));
        Step step = newton.refine(newton.solve(targets), 0.1 * Math.max(harmless, Matrices.norm(point.primalResidual)));
        measure(step.direction(), targets, 0.9 + 0.09 * shortest);
        return advance(point, residual, step);
    }

    /**
     * After a full dual step the residual is rounding noise, and leaving it spares the dense products it would cause.
     */
    private double[][][] dualResidualToRemove(Iterate point) {
        boolean noise = point.errors.dual() <= NEGLIGIBLE * aim
                && Math.abs(Data.dot(point.dualResidual, point.x)) <= NEGLIGIBLE * point.complementarity;
        return noise ? data.zero() : point.dualResidual;
    }

    /** Sets the step lengths to a share of the way to the boundary, and returns the scaled dS. */
    private double[][][] measure(Direction direction, double[][][] targets, double share) {
        double[][][] scaledS = new double[cones.length][][];
        double primal = share;
        double dual = share;
        for (int k = 0; k < cones.length; k++) {
            scaledS[k] = Matrices.add(-1, direction.scaledX()[k], Matrices.copy(targets[k]));
            primal = Math.max(primal, -cones[k].leastRatio(direction.scaledX()[k]));
            dual = Math.max(dual, -cones[k].leastRatio(scaledS[k]));
        }
        // The quadratic term puts X into the dual residual, which only equal steps are sure to reduce.
        boolean equal = data.h > 0;
        primalStep = share / (equal ? Math.max(primal, dual) : primal);
        dualStep = equal ? primalStep : share / dual;
        return scaledS;
    }

    private @Nullable Iterate advance(Iterate point, double[][][] residual, Step step) {
        double[] dy = step.direction().dy();
        double[][][] ds = new double[cones.length][][];
        for (int k = 0; k < cones.length; k++) {
            ds[k] = Matrices.add(-1, data.blocks.get(k).combine(dy), Matrices.copy(residual[k]));
            if (data.h > 0) {
                Matrices.add(data.h, step.dx()[k], ds[k]);
            }
        }
        for (int tries = 0; tries < BACKTRACKS; tries++) {
            double[][][] x = inside(point.x, primalStep, step.dx(), true);
            double[][][] s = inside(point.s, dualStep, ds, false);
            if (x != null && s != null) {
                double[] y = point.y.clone();
                Dense.addMultiple(dualStep, dy, y, 0, y.length);
                limits.count();
                return new Iterate(data, x, y, s);
            }
            primalStep *= x == null || data.h > 0 ? 0.8 : 1;
            dualStep *= s == null || data.h > 0 ? 0.8 : 1;
        }
        return null;
    }

    private double @Nullable [][][] inside(double[][][] from, double length, double[][][] step, boolean primal) {
        double[][][] to = new double[cones.length][][];
        for (int k = 0; k < cones.length; k++) {
            to[k] = Matrices.add(length, step[k], Matrices.copy(from[k]));
            if (!cones[k].accepts(to[k], primal)) {
                return null;
            }
        }
        return to;
    }

    private void log(Iterate point) {
        limits.log(
                "%9d %16.9e %16.9e %7.1e %7.1e %7.1e  %4.2f %4.2f %7.0e",
                limits.iterations(),
                point.objective,
                point.dualObjective,
                point.errors.primal(),
                point.errors.dual(),
                point.errors.gap(),
                primalStep,
                dualStep,
                newton.delta());
    }
}
