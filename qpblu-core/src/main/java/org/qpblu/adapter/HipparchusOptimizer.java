package org.qpblu.adapter;

import org.hipparchus.exception.LocalizedCoreFormats;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.optim.LocalizedOptimFormats;
import org.hipparchus.optim.OptimizationData;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.vector.constrained.Constraint;
import org.hipparchus.optim.nonlinear.vector.constrained.LagrangeSolution;
import org.hipparchus.optim.nonlinear.vector.constrained.LinearBoundedConstraint;
import org.hipparchus.optim.nonlinear.vector.constrained.LinearEqualityConstraint;
import org.hipparchus.optim.nonlinear.vector.constrained.LinearInequalityConstraint;
import org.hipparchus.optim.nonlinear.vector.constrained.QPOptimizer;
import org.hipparchus.optim.nonlinear.vector.constrained.QuadraticFunction;
import org.hipparchus.util.MathUtils;
import org.jspecify.annotations.Nullable;
import org.qpblu.Problem;
import org.qpblu.Settings;
import org.qpblu.Solution;
import org.qpblu.Solver;
import org.qpblu.data.Vectors;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.matrix.Triplets;

/**
 * QPBLU in the place of Hipparchus's {@code ADMMQPOptimizer}. Needs {@code org.hipparchus:hipparchus-optim}.
 *
 * <p>It takes the same data, keeps those that a later call leaves out, and returns the multipliers in the same order
 * and with the same signs: equalities, inequalities, then bounded constraints, whose signs are reversed. It also obeys
 * {@code SimpleBounds} and {@code GoalType}. A solve that ends without an optimum throws {@link
 * MathIllegalStateException}.
 *
 * <p>{@code ADMMQPOption} is ignored: pass settings to the constructor. {@code MaxIter} counts active-set iterations.
 * Without an {@code InitialGuess}, a solve starts from the working set of the last optimum of that size.
 */
public final class HipparchusOptimizer extends QPOptimizer {
    private static final int BOUNDED = 2;

    private final Settings settings;
    /** The equalities, the inequalities and the bounded constraints. */
    private final @Nullable Constraint[] blocks = new Constraint[BOUNDED + 1];

    private @Nullable QuadraticFunction function;
    private boolean maximize;
    private @Nullable Solution last;

    /** An optimizer with the default settings. */
    public HipparchusOptimizer() {
        this(Settings.defaults());
    }

    /** An optimizer with these settings. */
    public HipparchusOptimizer(Settings settings) {
        this.settings = settings;
    }

    /** Tells whether the last solve found an optimum. */
    public boolean isConverged() {
        return last != null && last.status().isOptimum();
    }

    /** Returns all that the last solve found, also when it threw for lack of an optimum. */
    public Solution solution() {
        if (last == null) {
            throw new IllegalStateException("nothing has been solved yet");
        }
        return last;
    }

    @Override
    protected void parseOptimizationData(OptimizationData... data) {
        super.parseOptimizationData(data);
        for (OptimizationData item : data) {
            if (item instanceof ObjectiveFunction objective) {
                if (!(objective.getObjectiveFunction() instanceof QuadraticFunction quadratic)) {
                    throw badArgument("the objective must be a QuadraticFunction");
                }
                function = quadratic;
            } else if (item instanceof GoalType goal) {
                maximize = goal == GoalType.MAXIMIZE;
            } else if (item instanceof LinearEqualityConstraint equalities) {
                blocks[0] = equalities;
            } else if (item instanceof LinearInequalityConstraint inequalities) {
                blocks[1] = inequalities;
            } else if (item instanceof LinearBoundedConstraint bounded) {
                blocks[BOUNDED] = bounded;
            } else if (item instanceof Constraint) {
                throw badArgument("a QP has only linear constraints, and "
                        + item.getClass().getName() + " is none");
            }
        }
    }

    @Override
    public LagrangeSolution doOptimize() {
        Solution solution = solve();
        last = solution;
        iterations.increment((int) Math.min(solution.statistics().iterations(), getMaxIterations()));
        if (!solution.status().isOptimum()) {
            throw failure(solution);
        }
        double[] lambda = solution.y();
        Constraint bounded = blocks[BOUNDED];
        for (int i = lambda.length - (bounded == null ? 0 : bounded.dimY()); i < lambda.length; i++) {
            lambda[i] = -lambda[i];
        }
        return new LagrangeSolution(
                new ArrayRealVector(solution.x(), false), new ArrayRealVector(lambda, false), solution.objective());
    }

    /** Starts from the caller's guess or, without one, from the last optimum of a problem of the same size. */
    private Solution solve() {
        Solution before = isConverged() ? last : null;
        last = null;
        try (Solver solver = Solver.create(problem(), settings.withIterationLimit(iterationLimit()))) {
            double[] guess = getStartPoint();
            if (guess != null) {
                solver.startFrom(guess);
            } else if (before != null
                    && before.workingSet().variables() == solver.problem().variables()
                    && before.workingSet().rows() == solver.problem().rows()) {
                solver.startFrom(before.workingSet());
            }
            return solver.solve();
        } catch (IllegalArgumentException e) {
            throw new MathIllegalArgumentException(e, LocalizedCoreFormats.SIMPLE_MESSAGE, e.getMessage());
        }
    }

    private Problem problem() {
        if (function == null) {
            throw badArgument("an ObjectiveFunction with a QuadraticFunction is needed");
        }
        int n = function.dim();
        RealMatrix p = function.getP();
        MathUtils.checkDimension(p.getColumnDimension(), n);
        Triplets hessian = new Triplets();
        for (int j = 0; j < n; j++) {
            for (int i = j; i < n; i++) {
                // Only the symmetric part of P shows in x'Px/2.
                addNonzero(hessian, i, j, p.getEntry(i, j) / 2 + p.getEntry(j, i) / 2);
            }
        }
        Problem.Builder problem = Problem.builder(n)
                .maximize(maximize)
                .offset(function.getD())
                .linear(function.getQ().toArray())
                .hessian(SymmetricMatrix.fromLowerTriangle(hessian.toMatrix(n, n)))
                .bounds(
                        orAll(getLowerBound(), n, Double.NEGATIVE_INFINITY),
                        orAll(getUpperBound(), n, Double.POSITIVE_INFINITY));
        addRows(problem, n);
        return problem.build();
    }

    private void addRows(Problem.Builder problem, int n) {
        Triplets entries = new Triplets();
        double[] lower = {};
        double[] upper = {};
        for (Constraint block : blocks) {
            if (block == null) {
                continue;
            }
            RealMatrix a = block.jacobian(new ArrayRealVector(n));
            MathUtils.checkDimension(a.getColumnDimension(), n);
            MathUtils.checkDimension(a.getRowDimension(), block.dimY());
            for (int i = 0; i < block.dimY(); i++) {
                for (int j = 0; j < n; j++) {
                    addNonzero(entries, lower.length + i, j, a.getEntry(i, j));
                }
            }
            lower = Vectors.joined(lower, block.getLowerBound().toArray());
            upper = Vectors.joined(upper, block.getUpperBound().toArray());
        }
        problem.rows(entries.toMatrix(lower.length, n), lower, upper);
    }

    private long iterationLimit() {
        return Math.min(settings.iterationLimit(), getMaxIterations());
    }

    private MathIllegalStateException failure(Solution solution) {
        return switch (solution.status()) {
            case INFEASIBLE -> new MathIllegalStateException(LocalizedOptimFormats.NO_FEASIBLE_SOLUTION);
            case UNBOUNDED -> new MathIllegalStateException(LocalizedOptimFormats.UNBOUNDED_SOLUTION);
            case ITERATION_LIMIT ->
                new MathIllegalStateException(LocalizedCoreFormats.MAX_COUNT_EXCEEDED, iterationLimit());
            default -> new MathIllegalStateException(LocalizedCoreFormats.SIMPLE_MESSAGE, "QPBLU stopped: " + solution);
        };
    }

    private static void addNonzero(Triplets entries, int i, int j, double value) {
        if (value != 0) {
            entries.add(i, j, value);
        }
    }

    private static double[] orAll(double @Nullable [] given, int n, double absent) {
        return given != null ? given : Vectors.padded(new double[0], n, absent);
    }

    private static MathIllegalArgumentException badArgument(String message) {
        return new MathIllegalArgumentException(LocalizedCoreFormats.SIMPLE_MESSAGE, message);
    }
}
