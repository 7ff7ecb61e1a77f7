package org.qpblu.cli.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qpblu.Problem;
import org.qpblu.Solver;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/** A problem of a sequence, with the data in which it differs from the one before. Finding them is not timed. */
public final class Step {
    private record Bounds(double[] lower, double[] upper) {}

    private final Problem problem;
    private final boolean reshaped;
    private @Nullable SymmetricMatrix hessian;
    private @Nullable SparseMatrix rowMatrix;
    private double @Nullable [] linear;
    private @Nullable Bounds bounds;
    private @Nullable Bounds rowBounds;
    private boolean offsetDiffers;

    private Step(Problem problem, boolean reshaped) {
        this.problem = problem;
        this.reshaped = reshaped;
    }

    /** The steps through these problems. */
    public static List<Step> through(List<Problem> problems) {
        List<Step> steps = new ArrayList<>();
        for (int k = 0; k < problems.size(); k++) {
            Problem next = problems.get(k);
            Step step = new Step(next, k == 0 || !haveSameShape(problems.get(k - 1), next));
            if (!step.reshaped) {
                step.findChanges(problems.get(k - 1));
            }
            steps.add(step);
        }
        return steps;
    }

    /** The whole problem. */
    public Problem problem() {
        return problem;
    }

    /** Whether the sizes, the names, the domains or the sense differ from those of the step before. */
    boolean isReshaped() {
        return reshaped;
    }

    /** Makes a solver that holds the step before hold this one. */
    void handTo(Solver solver) {
        if (reshaped) {
            solver.setProblem(problem);
            return;
        }
        if (hessian != null) {
            solver.setHessian(hessian);
        }
        if (rowMatrix != null) {
            solver.setRowMatrix(rowMatrix);
        }
        if (linear != null) {
            solver.setLinear(linear);
        }
        if (offsetDiffers) {
            solver.setOffset(problem.offset());
        }
        if (bounds != null) {
            solver.setBounds(bounds.lower(), bounds.upper());
        }
        if (rowBounds != null) {
            solver.setRowBounds(rowBounds.lower(), rowBounds.upper());
        }
    }

    private void findChanges(Problem before) {
        hessian = problem.hessian().equals(before.hessian()) ? null : problem.hessian();
        rowMatrix = problem.rowMatrix().equals(before.rowMatrix()) ? null : problem.rowMatrix();
        linear = Arrays.equals(problem.linear(), before.linear()) ? null : problem.linear();
        offsetDiffers = problem.offset() != before.offset();
        bounds = ifChanged(problem.lower(), problem.upper(), before.lower(), before.upper());
        rowBounds = ifChanged(problem.rowLower(), problem.rowUpper(), before.rowLower(), before.rowUpper());
    }

    private static @Nullable Bounds ifChanged(double[] lower, double[] upper, double[] oldLower, double[] oldUpper) {
        return Arrays.equals(lower, oldLower) && Arrays.equals(upper, oldUpper) ? null : new Bounds(lower, upper);
    }

    private static boolean haveSameShape(Problem a, Problem b) {
        boolean same =
                a.variables() == b.variables() && a.rows() == b.rows() && a.isMaximization() == b.isMaximization();
        for (int j = 0; same && j < a.variables(); j++) {
            same = a.variableName(j).equals(b.variableName(j)) && a.domain(j) == b.domain(j);
        }
        for (int i = 0; same && i < a.rows(); i++) {
            same = a.rowName(i).equals(b.rowName(i));
        }
        return same;
    }
}
