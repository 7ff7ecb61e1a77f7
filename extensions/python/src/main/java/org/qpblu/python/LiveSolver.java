package org.qpblu.python;

import java.util.List;
import java.util.function.ToDoubleBiFunction;
import org.qpblu.Gradient;
import org.qpblu.Perturbation;
import org.qpblu.Problem;
import org.qpblu.Sensitivity;
import org.qpblu.Settings;
import org.qpblu.Solution;
import org.qpblu.Solver;
import org.qpblu.WorkingSet;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/** A solver whose changes arrive as packets. The Python half lets one thread at a time use it. */
public final class LiveSolver {
    /** After a solve of less than a millisecond, a problem up to this size counts as small. */
    private static final long SMALL_WHEN_QUICK = 100_000;

    private static final double QUICK = 1e-3;

    private final Solver solver;
    private Problem problem;
    private boolean quick;

    /** A solver for this problem. */
    public LiveSolver(Problem problem, Settings settings) {
        this.problem = problem;
        solver = Solver.create(problem, settings);
    }

    /** For the calls that neither take an array nor change the problem. */
    public Solver solver() {
        return solver;
    }

    /** The problem as it now stands. */
    public Problem problem() {
        return problem;
    }

    /** The next answer. */
    public double[] solve() {
        long small = quick ? SMALL_WHEN_QUICK : Interruptible.SMALL;
        Solution solution = Interruptible.solve(problem, solver.settings(), small, solver::solve);
        quick = solution.statistics().seconds() < QUICK;
        return Answers.of(solution);
    }

    /** Makes all the changes of a packet for {@link Problems#changed}, or none. */
    @SuppressWarnings("ReferenceEquality") // Only an H that was given drops the updates.
    public void update(double[] packet) {
        Problem next = Problems.changed(problem, packet);
        if (next.hessian() != problem.hessian()) {
            solver.setHessian(next.hessian());
        }
        solver.setRowMatrix(next.rowMatrix());
        solver.setLinear(next.linear());
        solver.setOffset(next.offset());
        solver.setBounds(next.lower(), next.upper());
        solver.setRowBounds(next.rowLower(), next.rowUpper());
        problem = next;
    }

    /** Replaces the problem by one of any size. */
    public void setProblem(Problem next) {
        solver.setProblem(next);
        problem = next;
    }

    /** Adds {@code weight t t'} to H, for a packet of t. */
    public void updateHessian(double weight, double[] packet) {
        solver.updateHessian(weight, new Packet(packet).vector("vector", problem.variables(), 0));
    }

    /** Softens the rows or the bounds, for a packet of the linear and the quadratic weights. */
    public void soften(boolean rows, double[] packet) {
        Packet in = new Packet(packet);
        int length = rows ? problem.rows() : problem.variables();
        double[] linear = in.vector("linear", length, 0);
        double[] quadratic = in.vector("quadratic", length, 0);
        if (rows) {
            solver.setSoftRows(linear, quadratic);
        } else {
            solver.setSoftBounds(linear, quadratic);
        }
    }

    /** Starts from a packet of x, and of y and z if any. */
    public void startFromPoint(double[] packet) {
        Packet in = new Packet(packet);
        double[] x = in.vector("x", problem.variables(), 0);
        double[] y = in.vector("y", problem.rows());
        double[] z = in.vector("z", problem.variables());
        if (y == null && z == null) {
            solver.startFrom(x);
        } else {
            solver.startFrom(x, y == null ? new double[problem.rows()] : y, z == null ? new double[x.length] : z);
        }
    }

    /** Starts from a packet of the activities of the variables and of the rows. */
    public void startFromWorkingSet(double[] packet) {
        Packet in = new Packet(packet);
        solver.startFrom(WorkingSet.of(
                activities(in, "variables", problem.variables()), activities(in, "rows", problem.rows())));
    }

    private static WorkingSet.Activity[] activities(Packet in, String name, int length) {
        return in.constants(name, length, List.of(WorkingSet.Activity.values())).toArray(WorkingSet.Activity[]::new);
    }

    /** The rates of x, y and z, for a packet of rates in the order of {@link Problems#changed}. */
    public double[][] derivative(double[] packet) {
        int n = problem.variables();
        int m = problem.rows();
        Packet in = new Packet(packet);
        SymmetricMatrix hessian = in.symmetric("hessian", n);
        Perturbation change = Perturbation.none().withLinear(in.vector("linear", n, 0));
        SparseMatrix rows = in.matrix("row_matrix", m, n);
        change = change.withRowBounds(in.vector("row_lower", m, 0), in.vector("row_upper", m, 0))
                .withBounds(in.vector("lower", n, 0), in.vector("upper", n, 0));
        change = hessian == null ? change : change.withHessian(hessian);
        Sensitivity.Derivative rates =
                solver.sensitivity().derivative(rows == null ? change : change.withRowMatrix(rows));
        return new double[][] {rates.x(), rates.y(), rates.z()};
    }

    /** The gradient in the same order, on the stored entries of the matrices, for a packet of those in x, y and z. */
    public double[][] adjoint(double[] packet) {
        int n = problem.variables();
        Packet in = new Packet(packet);
        Gradient gradient = solver.sensitivity()
                .adjoint(in.vector("x", n, 0), in.vector("y", problem.rows(), 0), in.vector("z", n, 0));
        return new double[][] {
            onPattern(problem.hessian().lowerTriangle(), gradient::hessian),
            gradient.linear(),
            onPattern(problem.rowMatrix(), gradient::rowMatrix),
            gradient.rowLower(),
            gradient.rowUpper(),
            gradient.lower(),
            gradient.upper()
        };
    }

    private static double[] onPattern(SparseMatrix pattern, ToDoubleBiFunction<Integer, Integer> entry) {
        double[] values = new double[pattern.nonzeros()];
        for (int j = 0; j < pattern.columns(); j++) {
            for (int e = pattern.columnStart(j); e < pattern.columnStart(j + 1); e++) {
                values[e] = entry.applyAsDouble(pattern.rowIndex(e), j);
            }
        }
        return values;
    }
}
