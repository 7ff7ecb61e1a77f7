package org.qpblu.sqp;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricOperator;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.Kernels;
import org.qpblu.spi.KktMatrix;

/**
 * Regularized steps from products alone. With the multipliers eliminated, the model is piecewise quadratic, with the
 * Hessian H + J'J / delta over the rows that are out of range. A few projected Newton steps reduce it within the box.
 * Each is solved roughly by the kernel of conjugate gradients, with a diagonal preconditioner, and rho I is added to H
 * whenever they meet negative curvature.
 */
final class MatrixFreeSubproblem implements Subproblem {
    private static final double INNER_TOLERANCE = 1e-3;
    private static final int MOST_ROUNDS = 8;
    private static final int MOST_SOLVES = 20;
    private static final int MOST_HALVINGS = 50;
    private static final double SUFFICIENT = 1e-4;

    /** The rounds end when the projected gradient has fallen to this share of that of the Lagrangian. */
    private static final double FORCING = 1e-2;

    /** Where H is singular, rho keeps a direction within about so many widths of the box. */
    private static final double LONGEST = 1e3;

    /** A variable within this share of its range from a bound is held there, or it would block every step. */
    private static final double NEAR = 1e-9;

    private static final double RHO_DECAY = 4;

    private final ScaledProgram program;
    private final Budget budget;
    private final Factorization cg =
            Kernels.named("pcg").create(KernelOptions.defaults().withInnerTolerance(INNER_TOLERANCE));
    private final KktMatrix matrix = new KktMatrix();
    private @Nullable Ranges lastBox;
    private double rho;

    MatrixFreeSubproblem(ScaledProgram program, Budget budget) {
        this.program = program;
        this.budget = budget;
    }

    @Override
    public @Nullable Step solve(Model model, TrustRegion region) {
        lastBox = region.box(program.bounds(), model.at().x(), 1);
        rho /= RHO_DECAY;
        return minimize(model, lastBox, new double[program.n], new double[program.m]);
    }

    @Override
    public @Nullable Step correct(Model model, Step step, double[] error) {
        return lastBox == null ? null : minimize(model, lastBox, step.d(), error);
    }

    private @Nullable Step minimize(Model model, Ranges box, double[] start, double[] error) {
        try {
            double[] d = start;
            double[] y = multipliers(model, d, error);
            double enough = FORCING
                    * Vectors.largest(box.nearest(
                            Vectors.times(-1, model.at().lagrangianGradient(model.weight(), model.guess()))));
            for (int round = 0; round < MOST_ROUNDS && !budget.isSpent(); round++) {
                double[] slopes = model.at().lagrangianGradient(model.weight(), y);
                Vectors.add(slopes, 1, Vectors.plus(model.hessian().times(d), rho, d));
                if (round > 0 && Vectors.largest(box.from(d).nearest(Vectors.times(-1, slopes))) <= enough) {
                    break;
                }
                double[] next = search(model, box, d, error, slopes, direction(model, box, d, y, slopes));
                if (next == null) {
                    break;
                }
                d = next;
                y = multipliers(model, d, error);
            }
            return new Step(d, y, 1);
        } catch (EvaluationException noProduct) {
            return null;
        }
    }

    private double[] multipliers(Model model, double[] d, double[] error) {
        return model.multipliers(program.rowBounds(), Vectors.plus(model.at().rowsAfter(d), 1, error));
    }

    /** Backtracks along the projection of a direction onto the box. */
    private double @Nullable [] search(
            Model model, Ranges box, double[] d, double[] error, double[] slopes, double[] p) {
        double[] y = multipliers(model, d, error);
        for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
            double[] next = box.nearest(Vectors.plus(d, Math.scalb(1.0, -halvings), p));
            double[] s = Vectors.minus(next, d);
            double[] after = multipliers(model, next, error);
            double slope = Vectors.dot(slopes, s);
            double rise = slope
                    + Vectors.dot(s, Vectors.plus(model.hessian().times(s), rho, s)) / 2
                    + Vectors.dot(y, model.at().jacobian().multiply(s))
                    - model.penaltyDecrease(y, after);
            if (slope < 0 && rise <= SUFFICIENT * slope) {
                return next;
            }
        }
        return null;
    }

    private double[] direction(Model model, Ranges box, double[] d, double[] y, double[] slopes) {
        double width = Math.max(Vectors.largest(box.lower()), Vectors.largest(box.upper()));
        rho = Math.max(rho, Vectors.largest(box.from(d).nearest(Vectors.times(-1, slopes))) / (LONGEST * width));
        ReducedHessian hessian = new ReducedHessian(model, box, d, y, slopes);
        double[] downhill = hessian.free(Vectors.times(-1, slopes));
        double[] p = downhill;
        for (int attempt = 0; attempt < MOST_SOLVES; attempt++) {
            matrix.reset(program.n);
            for (int j = 0; j < program.n; j++) {
                matrix.addColumn(j, hessian.diagonal[j]);
            }
            matrix.setOperator(hessian);
            cg.analyse(matrix);
            hessian.leastCurvature = 0;
            if (cg.factor(matrix, budget::isSpent) != Factorization.Result.FACTORED) {
                break;
            }
            p = hessian.free(downhill);
            cg.solve(p);
            if (hessian.leastCurvature < 0) {
                rho = 2 * (rho - hessian.leastCurvature);
            } else if (!hessian.holdBlocked(box, d, p)) {
                break;
            }
        }
        return Vectors.dot(p, downhill) > 0 && Vectors.firstNotFinite(p) < 0 ? p : downhill;
    }

    /** The Hessian of the model on the free variables, less the diagonal that stands for it in the preconditioner. */
    private final class ReducedHessian implements SymmetricOperator {
        private final Model model;
        private final boolean[] held = new boolean[program.n];
        private final double[] weights = new double[program.m];
        private final double[] diagonal;
        private double leastCurvature;

        ReducedHessian(Model model, Ranges box, double[] d, double[] y, double[] slopes) {
            this.model = model;
            holdBlocked(box, d, Vectors.times(-1, slopes));
            for (int i = 0; i < weights.length; i++) {
                weights[i] = y[i] != 0 || program.rowBounds().isFixed(i) ? 1 / model.delta() : 0;
            }
            double[] v = free(slopes);
            double[] hv = free(model.hessian().times(v));
            double typical = rho + Math.sqrt(Vectors.dot(hv, hv) / Vectors.dot(v, v));
            diagonal = Vectors.filled(program.n, typical > 0 && Double.isFinite(typical) ? typical : 1);
            SparseMatrix jacobian = model.at().jacobian();
            for (int j = 0; j < held.length; j++) {
                for (int k = jacobian.columnStart(j); k < jacobian.columnStart(j + 1); k++) {
                    diagonal[j] += weights[jacobian.rowIndex(k)] * jacobian.value(k) * jacobian.value(k);
                }
            }
        }

        /**
         * Holds the variables that a direction from d would take out of the box at once. Returns whether any is new.
         */
        boolean holdBlocked(Ranges box, double[] d, double[] direction) {
            boolean more = false;
            for (int j = 0; j < held.length; j++) {
                double near = Math.signum(direction[j]) * NEAR * (box.upper()[j] - box.lower()[j]);
                boolean blocked = direction[j] != 0 && box.holds(j, d[j] + near, -direction[j]);
                more |= blocked && !held[j];
                held[j] |= blocked;
            }
            return more;
        }

        double[] free(double[] v) {
            double[] part = Arrays.copyOf(v, held.length);
            for (int j = 0; j < part.length; j++) {
                part[j] = held[j] ? 0 : part[j];
            }
            return part;
        }

        @Override
        public void multiply(double[] x, double[] product) {
            double[] v = free(x);
            if (Vectors.firstNotFinite(v) >= 0) {
                Arrays.fill(product, Double.NaN);
                return;
            }
            double[] forces = model.at().jacobian().multiply(v);
            for (int i = 0; i < forces.length; i++) {
                forces[i] *= -weights[i];
            }
            double[] sum = Vectors.plus(model.hessian().times(v), rho, v);
            Vectors.add(sum, 1, model.at().lagrangianGradient(0, forces));
            double curvature = Vectors.dot(v, sum) / Vectors.dot(v, v);
            leastCurvature = curvature < leastCurvature ? curvature : leastCurvature;
            for (int j = 0; j < v.length; j++) {
                product[j] = held[j] ? 0 : sum[j] - diagonal[j] * v[j];
            }
        }
    }

    @Override
    public void close() {
        cg.close();
    }
}
