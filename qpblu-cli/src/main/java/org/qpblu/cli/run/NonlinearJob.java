package org.qpblu.cli.run;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qpblu.Problem;
import org.qpblu.Settings;
import org.qpblu.Solution;
import org.qpblu.Solver;
import org.qpblu.Status;
import org.qpblu.cli.answer.Check;
import org.qpblu.cli.answer.Claim;
import org.qpblu.cli.answer.NonlinearAnswer;
import org.qpblu.cli.answer.QuadraticRows;
import org.qpblu.cli.options.Arguments;
import org.qpblu.cli.options.Flag;
import org.qpblu.cli.options.Model;
import org.qpblu.cli.options.SolverOptions;
import org.qpblu.cli.system.Terminal;
import org.qpblu.cli.system.UserException;
import org.qpblu.cli.system.VectorModule;
import org.qpblu.io.Qcqp;
import org.qpblu.sqp.NonlinearSettings;
import org.qpblu.sqp.NonlinearSolution;
import org.qpblu.sqp.NonlinearSolver;
import org.qpblu.sqp.NonlinearStatus;

/** Solves a nonlinear program against the clock. If it is quadratic, the answer is then proven where that can be. */
public final class NonlinearJob {
    /** Newton's method doubles the digits, so from the SQP solver's six this many steps are plenty. */
    private static final int NEWTON_STEPS = 4;

    /** The share of the size of its terms by which a least violation must exceed zero. */
    private static final double MARGIN = 1e-7;

    private static final List<Flag> HEEDED =
            List.of(Flag.TOLERANCE, Flag.TIME_LIMIT, Flag.ITERATION_LIMIT, Flag.SCALING, Flag.THREADS);

    private final Model.Nonlinear model;
    private final NonlinearSettings settings;
    private final Settings qpSettings;
    private final double repeatSeconds;
    private long began;

    /** Takes the settings that a QP would have, and warns of the options among them that have no effect here. */
    public NonlinearJob(Model.Nonlinear model, Arguments arguments, Settings qpSettings, Terminal terminal) {
        this.model = model;
        this.qpSettings = qpSettings;
        repeatSeconds = arguments.seconds(Flag.REPEAT_FOR, 0);
        NonlinearSettings plain = SolverOptions.nonlinearSettings(arguments, qpSettings);
        settings = arguments.isOn(Flag.QUIET) || repeatSeconds > 0 ? plain : plain.withLog(terminal::log);
        Set<Flag> idle = SolverOptions.flags();
        HEEDED.forEach(idle::remove);
        idle.stream()
                .filter(arguments::has)
                .forEach(flag -> terminal.warn(flag.dashed() + " has no effect on the SQP solver"));
        VectorModule.loadFor(model.program().variables()
                + (long) model.program().jacobianPattern().rows().length);
    }

    /** Returns the answer of the fastest run. */
    public NonlinearAnswer run() {
        return Repeats.fastest(() -> List.of(runOnce()), repeatSeconds).get(0);
    }

    private NonlinearAnswer runOnce() {
        began = System.nanoTime();
        NonlinearSolution solution;
        try (NonlinearSolver solver = NonlinearSolver.create(model.program(), settings)) {
            solver.startFrom(model.x(), model.y());
            solution = solver.solve();
        } catch (IllegalArgumentException e) {
            throw new UserException(model.name() + ": " + e.getMessage(), e);
        }
        Qcqp qcqp = model.qcqp();
        NonlinearStatus status = solution.status();
        if (qcqp != null && (status == NonlinearStatus.FIRST_ORDER_POINT || status == NonlinearStatus.STALLED)) {
            NonlinearAnswer optimum = provenOptimum(qcqp, solution);
            if (optimum != null) {
                return optimum;
            }
        }
        return new NonlinearAnswer(
                model,
                solution,
                qcqp != null && status == NonlinearStatus.LOCALLY_INFEASIBLE && isInfeasible(qcqp, solution),
                model.maximizes() ? -solution.objective() : solution.objective(),
                solution.x(),
                inFileSense(solution.y()),
                inFileSense(solution.z()),
                Math.max(solution.violation(), solution.firstOrderError()),
                Job.secondsSince(began));
    }

    /** Takes Newton steps while their subproblems are convex, until the point passes the check of an optimum. */
    private @Nullable NonlinearAnswer provenOptimum(Qcqp qcqp, NonlinearSolution solution) {
        double[] x = solution.x();
        double[] y = inFileSense(withPossibleSigns(qcqp.problem(), solution.y()));
        double[] z = inFileSense(solution.z());
        for (int step = 0; step < NEWTON_STEPS; step++) {
            Solution next;
            try (Solver solver = Solver.create(new QuadraticRows(qcqp).subproblem(x, y), remaining())) {
                solver.startFrom(x, y, z);
                next = solver.solve();
            }
            if (next.status() != Status.OPTIMAL) {
                break;
            }
            x = next.x();
            y = next.y();
            z = next.z();
            Check check =
                    Check.of(qcqp, new Claim(Status.OPTIMAL.label(), Map.of(), x, y, z, null), qpSettings.tolerance());
            if (check.verdict() == Check.Verdict.SOLVED) {
                return new NonlinearAnswer(
                        model, solution, true, check.objective(), x, y, z, check.error(), Job.secondsSince(began));
            }
        }
        return null;
    }

    private boolean isInfeasible(Qcqp qcqp, NonlinearSolution solution) {
        Problem violation = new QuadraticRows(qcqp).weightedViolation(withPossibleSigns(qcqp.problem(), solution.y()));
        Solution least = Solver.solveOnce(violation, remaining());
        if (least.status() != Status.OPTIMAL) {
            return least.status() == Status.INFEASIBLE;
        }
        double[] x = least.x();
        double[] linear = violation.linear();
        double size = Math.abs(violation.offset());
        for (int j = 0; j < x.length; j++) {
            size += Math.abs(linear[j] * x[j]) + Math.abs(violation.hessian().get(j, j)) * x[j] * x[j];
        }
        return least.objective() > MARGIN * size;
    }

    /** The options of a QP, such as a convexified H, would void a proof. */
    private Settings remaining() {
        return Settings.defaults().withTimeLimit(Math.max(0, settings.timeLimit() - Job.secondsSince(began)));
    }

    /** Drops the multipliers whose signs point to infinite bounds: they are errors within the tolerance. */
    private static double[] withPossibleSigns(Problem problem, double[] y) {
        double[] lower = problem.rowLower();
        double[] upper = problem.rowUpper();
        Arrays.setAll(y, i -> Double.isFinite(y[i] > 0 ? lower[i] : upper[i]) ? y[i] : 0);
        return y;
    }

    private double[] inFileSense(double[] multipliers) {
        return model.maximizes()
                ? Arrays.stream(multipliers).map(value -> 0 - value).toArray()
                : multipliers;
    }
}
