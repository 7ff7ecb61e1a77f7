package org.qpblu.large;

import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qpblu.check.Answer;
import org.qpblu.control.Limits;
import org.qpblu.control.Options;
import org.qpblu.control.Termination;
import org.qpblu.control.WorkCounter;
import org.qpblu.data.Change;
import org.qpblu.data.Matrices;
import org.qpblu.data.Segment;
import org.qpblu.data.UserData;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.solve.QpMethod;
import org.qpblu.solve.Session;
import org.qpblu.start.WarmStart;

/**
 * Solves dense least squares over the kept variables alone, with the {@link GramMatrix} G for their Hessian.
 *
 * <p>G has the square of the condition of the rows, so it only finds steps. Each minimizes {@code g's + s'Gs/2} within
 * the constraints, for the gradient g of the caller's own data, and moves the residuals along. That is iterative
 * refinement of the system in x and r, and ends as accurate as a factorization of that system.
 */
final class GramMethod extends Reduction {
    /** By the margin of G, so many steps take the error to rounding level. */
    private static final int MOST_STEPS = 8;

    /** A step that is not this much shorter than the last is rounding error. */
    private static final double CONTRACTION = 0.25;

    private final FitRows fit;
    private final int[] variables;

    /** For a kept row its value, and for another what the step has added to a'x. */
    private final double[] moved;

    private final double[] gradient;
    private @Nullable UserData step;
    private @Nullable Options adopted;

    GramMethod(UserData data, FitRows fit, WorkCounter counter, Limits limits) {
        super(data, counter, limits);
        this.fit = fit;
        variables = fit.keptVariables;
        moved = new double[data.m];
        gradient = new double[data.n];
    }

    @Override
    public boolean follows(Set<Change> changes) {
        return !changes.contains(Change.HESSIAN) && !changes.contains(Change.ROW_MATRIX) && fit.fitsBoundsOf(data);
    }

    @Override
    boolean affords(Session session) {
        return true;
    }

    @Override
    public double convexitySlack() {
        return Double.NaN;
    }

    @Override
    Termination solve(@Nullable WarmStart start, boolean resumes, Options options) {
        placeAtOrigin();
        UserData problem = step == null ? reduce(options) : step;
        if (problem == null) {
            return giveUp(options);
        }
        Session session = part();
        if (!resumes) {
            session.startFrom(start == null ? null : start.moved(data.n, variables, fit.keptRows));
        }
        double last = 1;
        for (int steps = 0; steps < MOST_STEPS; steps++) {
            pose(problem, steps > 0);
            if (!options.equals(adopted) || options.timeLimit() < Double.POSITIVE_INFINITY) {
                session.adopt(forStep(options));
                adopted = options;
            }
            session.notice(Change.COST);
            session.notice(Change.BOUNDS);
            Termination end = session.solve();
            counter.addPart(session.counter());
            if (steps == 0) {
                kept.addAll(session.kept());
            }
            if (end != Termination.DONE && (steps > 0 || end.isAnswer())) {
                break;
            }
            double length = advance(problem, session.method());
            if (end != Termination.DONE) {
                break;
            }
            // The next step would be shorter by the same factor again.
            boolean converged = length * length <= Math.ulp(1.0) * last || length > CONTRACTION * last;
            if (steps > 0 && converged && check.isOptimal(options.tolerance()) && check.isSharp()) {
                return end;
            }
            last = steps == 0 ? 1 : length;
        }
        return giveUp(options);
    }

    /** The margin of G has proved convexity. Trouble is for the general method, not for extended precision. */
    private Options forStep(Options options) {
        return forPart(options).forConvexPart();
    }

    private @Nullable UserData reduce(Options options) {
        WorkCounter.Task outer = counter.switchTo(WorkCounter.Task.FACTOR);
        SymmetricMatrix g = GramMatrix.of(data, fit, options.kernelOptions().threads(), limits::mustStop);
        counter.record(WorkCounter.Event.FACTORIZATION);
        counter.switchTo(outer);
        if (g != null) {
            step = new UserData(g, Matrices.submatrix(data.rows, fit.keptRows, variables), data.sense < 0);
            open(step, forStep(options));
        }
        return step;
    }

    /** Sets the kept variables to zero, and the residuals so that their rows hold. */
    private void placeAtOrigin() {
        Arrays.fill(answer.x(), 0);
        Arrays.fill(moved, 0);
        answer.clearMultipliers();
        for (int i = 0; i < data.m; i++) {
            if (fit.residual[i] >= 0) {
                setResidual(i, data.lower[data.n + i] / fit.alpha[i]);
                activity[data.n + i] = Segment.LOWER;
            }
        }
    }

    /** The multiplier of the row follows from the stationarity of r: {@code h r + c = alpha y}. */
    private void setResidual(int i, double r) {
        answer.x()[fit.residual[i]] = r;
        answer.y()[i] = (fit.curvature[i] * r + data.cost[fit.residual[i]]) / fit.alpha[i];
    }

    /** States the problem of the step from the answer as it is. */
    private void pose(UserData problem, boolean refining) {
        double[] x = answer.x();
        double[] y = answer.y();
        multiplyHessian(x);
        for (int i : fit.keptRows) {
            y[i] = 0;
        }
        problem.offset = data.offset;
        for (int j = 0; j < data.n; j++) {
            problem.offset += (data.cost[j] + gradient[j] / 2) * x[j];
        }
        for (int p = 0; p < variables.length; p++) {
            int j = variables[p];
            problem.cost[p] = data.cost[j] + gradient[j] - columnTimes(data.rows, j, y);
            problem.lower[p] = data.lower[j] - x[j];
            problem.upper[p] = data.upper[j] - x[j];
        }
        for (int q = 0; q < problem.m; q++) {
            int k = data.n + fit.keptRows[q];
            double lower = data.lower[k] - moved[k - data.n];
            double upper = data.upper[k] - moved[k - data.n];
            // The rows hold to rounding by now. What they miss by could look like a contradiction beside a tiny step.
            boolean equality = data.lower[k] == data.upper[k];
            problem.lower[problem.n + q] =
                    !refining ? lower : equality || activity[k] == Segment.LOWER ? 0 : Math.min(0, lower);
            problem.upper[problem.n + q] =
                    !refining ? upper : equality || activity[k] == Segment.UPPER ? 0 : Math.max(0, upper);
        }
    }

    private void multiplyHessian(double[] x) {
        Arrays.fill(gradient, 0);
        Matrices.addProduct(data.hessian, x, gradient);
    }

    /** In two sums that do not wait for each other. */
    private static double columnTimes(SparseMatrix matrix, int j, double[] vector) {
        double even = 0;
        double odd = 0;
        int e = matrix.columnStart(j);
        int end = matrix.columnStart(j + 1);
        for (; e + 1 < end; e += 2) {
            even += matrix.value(e) * vector[matrix.rowIndex(e)];
            odd += matrix.value(e + 1) * vector[matrix.rowIndex(e + 1)];
        }
        return even + (e < end ? odd + matrix.value(e) * vector[matrix.rowIndex(e)] : odd);
    }

    /** Takes the step, with its working set and multipliers. Returns its length over that of x, in the units of G. */
    private double advance(UserData problem, QpMethod method) {
        Answer found = method.answer();
        double[] x = answer.x();
        double length = 0;
        double size = 0;
        for (int p = 0; p < variables.length; p++) {
            int j = variables[p];
            double s = found.x()[p];
            int segment = adopt(method, p, j);
            double inside = Math.max(data.lower[j], Math.min(data.upper[j], x[j] + s));
            x[j] = segment == Segment.LOWER ? data.lower[j] : segment == Segment.UPPER ? data.upper[j] : inside;
            answer.z()[j] = found.z()[p];
            addColumn(j, s);
            double unit = Math.sqrt(problem.curvature(p));
            length = Math.max(length, Math.abs(s) * unit);
            size = Math.max(size, Math.abs(x[j]) * unit);
        }
        for (int q = 0; q < problem.m; q++) {
            adopt(method, problem.n + q, data.n + fit.keptRows[q]);
            answer.y()[fit.keptRows[q]] = found.y()[q];
        }
        for (int i = 0; i < data.m; i++) {
            if (fit.residual[i] >= 0) {
                // Found afresh from x, a small residual would be lost in the rounding of a'x.
                setResidual(i, x[fit.residual[i]] - moved[i] / fit.alpha[i]);
                moved[i] = 0;
            }
        }
        strict = method.isProvenStrict();
        return length == 0 ? 0 : length / Math.max(length, size);
    }

    private int adopt(QpMethod method, int own, int k) {
        activity[k] = method.place(own);
        return method.segment(own);
    }

    private void addColumn(int j, double multiple) {
        SparseMatrix a = data.rows;
        for (int e = a.columnStart(j), end = multiple == 0 ? 0 : a.columnStart(j + 1); e < end; e++) {
            moved[a.rowIndex(e)] += multiple * a.value(e);
        }
    }
}
