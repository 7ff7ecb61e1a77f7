package org.qpblu.sdp.interior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.qpblu.arrays.Dense;
import org.qpblu.sdp.linear.Cholesky;
import org.qpblu.sdp.linear.Matrices;

/**
 * Newton's equations at one point, reduced to (M + P) dy = r for the Schur complement M. The diagonal matrix P is the
 * proximal term on y, centred at the current point. It keeps y bounded where no feasible X is definite, and does not
 * move the solution. The factors are those of M + P + delta diag(M), which exist for dependent constraints too.
 */
final class NewtonSystem {
    /** P in the units of the data. A rounding error in A(X) then moves A'y by no more than the size of C. */
    private static final double PROXIMAL = 1e-16;

    /** The least delta, which is about the rounding error of an entry of M. */
    private static final double LEAST_DELTA = 1e-15;

    /** Beyond this, the trouble is not rounding. */
    private static final double MOST_DELTA = 1e-4;

    private static final int KRYLOV_STEPS = 10;
    private static final int REFINEMENTS = 2;

    /** A step. The scaled dS is the target less the scaled dX. */
    record Direction(double[] dy, double[][][] scaledX) {}

    /** A step with its unscaled dX. */
    record Step(Direction direction, double[][][] dx) {}

    private final Data data;
    private final Cone[] cones;
    private final Limits limits;
    private final Cholesky schur;
    private final double[][][] scaledResidual;
    private final double[] proximal;
    private final double[] diagonal;
    private double[] primalResidual = {};
    private double delta = LEAST_DELTA;
    private int factorizations;

    NewtonSystem(Data data, Cone[] cones, Limits limits) {
        this.data = data;
        this.cones = cones;
        this.limits = limits;
        schur = new Cholesky(data.b.length);
        diagonal = new double[data.b.length];
        proximal = new double[data.b.length];
        Arrays.setAll(proximal, i -> PROXIMAL * data.primalSize / data.dualSize * data.norms[i] * data.norms[i]);
        scaledResidual = new double[cones.length][][];
    }

    int factorizations() {
        return factorizations;
    }

    double delta() {
        return delta;
    }

    /** Scales and factors at the point that the cones last accepted. Returns false at a limit or a breakdown. */
    boolean factor(Iterate point, double[][][] dualResidual) {
        primalResidual = point.primalResidual;
        for (int k = 0; k < cones.length; k++) {
            if (!cones[k].rescale() || limits.isReached()) {
                return false;
            }
            boolean zero = Matrices.largest(dualResidual[k]) == 0;
            scaledResidual[k] = zero ? dualResidual[k] : cones[k].scale(dualResidual[k]);
        }
        for (; delta <= MOST_DELTA && !limits.isReached(); delta *= 10) {
            factorizations++;
            schur.clear();
            for (Cone cone : cones) {
                cone.addSchur(schur);
            }
            for (int i = 0; i < data.b.length; i++) {
                double[] column = schur.column(i);
                // A diagonal entry that cancels to noise may come out negative.
                column[i] = Math.abs(column[i]) * (1 + delta) + proximal[i];
                diagonal[i] = column[i];
            }
            if (!limits.isReached() && schur.factor(limits::isReached)) {
                return true;
            }
        }
        return false;
    }

    /** The least share of its diagonal entry that a pivot of the last factorization kept. */
    double leastPivot() {
        double least = 1;
        for (int i = 0; i < diagonal.length; i++) {
            least = Math.min(least, schur.column(i)[i] * schur.column(i)[i] / diagonal[i]);
        }
        return least;
    }

    /** The direction towards these targets. */
    Direction solve(double[][][] targets) {
        double[][][] free = new double[cones.length][][];
        Arrays.setAll(free, k -> cones[k].damp(Matrices.add(-1, scaledResidual[k], Matrices.copy(targets[k]))));
        double[] right = primalResidual.clone();
        for (int k = 0; k < cones.length; k++) {
            cones[k].subtractImage(free[k], right);
        }
        double[] dy = schur.solve(right);
        return new Direction(dy, add(free, response(dy)));
    }

    /** Unscales a direction, and corrects it while A(dX) misses the primal residual by more than is allowed. */
    Step refine(Direction direction, double allowed) {
        Step step = new Step(direction, unscale(direction.scaledX));
        double[] miss = miss(primalResidual, step.dx, direction.dy);
        for (int round = 0; round < REFINEMENTS && Matrices.norm(miss) > allowed; round++) {
            double[] dy = leastResidual(miss, allowed);
            double[][][] scaled = response(dy);
            double[][][] dx = add(step.dx, unscale(scaled));
            Dense.addMultiple(1, step.direction.dy, dy, 0, dy.length);
            double[] next = miss(primalResidual, dx, dy);
            if (!(Matrices.norm(next) < Matrices.norm(miss) / 2)) {
                break;
            }
            step = new Step(new Direction(dy, add(step.direction.scaledX, scaled)), dx);
            miss = next;
        }
        return step;
    }

    /** Generalized conjugate residuals on M as an operator, which has smaller errors than M as it was formed. */
    private double[] leastResidual(double[] right, double allowed) {
        int m = right.length;
        double[] solution = new double[m];
        double[] rest = right.clone();
        List<double[]> directions = new ArrayList<>();
        List<double[]> images = new ArrayList<>();
        while (images.size() < KRYLOV_STEPS && Matrices.norm(rest) > allowed && !limits.isReached()) {
            double[] direction = schur.solve(rest);
            double[] image = Matrices.scale(-1, miss(new double[m], unscale(response(direction)), direction));
            for (int k = 0; k < images.size(); k++) {
                double overlap = Matrices.dot(images.get(k), image);
                Dense.addMultiple(-overlap, images.get(k), image, 0, m);
                Dense.addMultiple(-overlap, directions.get(k), direction, 0, m);
            }
            double length = Matrices.norm(image);
            if (!(length > 0)) {
                break;
            }
            images.add(Matrices.scale(1 / length, image));
            directions.add(Matrices.scale(1 / length, direction));
            double weight = Matrices.dot(image, rest);
            Dense.addMultiple(weight, direction, solution, 0, m);
            Dense.addMultiple(-weight, image, rest, 0, m);
        }
        return solution;
    }

    /** The residual of the primal equations. */
    private double[] miss(double[] right, double[][][] dx, double[] dy) {
        double[] miss = data.minusImage(right, dx);
        Arrays.setAll(miss, i -> miss[i] - proximal[i] * dy[i]);
        return miss;
    }

    /** The scaled dX that a dy causes. */
    private double[][][] response(double[] dy) {
        double[][][] dx = new double[cones.length][][];
        Arrays.setAll(dx, k -> cones[k].damp(cones[k].scaleCombination(dy)));
        return dx;
    }

    private double[][][] unscale(double[][][] scaled) {
        double[][][] u = new double[cones.length][][];
        Arrays.setAll(u, k -> cones[k].unscale(scaled[k]));
        return u;
    }

    /** Adds U to V, and returns V. */
    private static double[][][] add(double[][][] u, double[][][] v) {
        for (int k = 0; k < u.length; k++) {
            Matrices.add(1, u[k], v[k]);
        }
        return v;
    }
}
