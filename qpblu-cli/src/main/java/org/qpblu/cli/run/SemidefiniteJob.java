package org.qpblu.cli.run;

import java.util.List;
import java.util.Set;
import org.qpblu.Settings;
import org.qpblu.Status;
import org.qpblu.cli.answer.Answer;
import org.qpblu.cli.answer.SemidefiniteAnswer;
import org.qpblu.cli.options.Arguments;
import org.qpblu.cli.options.Flag;
import org.qpblu.cli.options.Model;
import org.qpblu.cli.options.SolverOptions;
import org.qpblu.cli.system.Terminal;
import org.qpblu.cli.system.UserException;
import org.qpblu.cli.system.VectorModule;
import org.qpblu.sdp.SemidefiniteBound;
import org.qpblu.sdp.SemidefiniteSettings;
import org.qpblu.sdp.SemidefiniteSolution;

/** Solves a semidefinite program against the clock: that of a file, or the relaxation of a nonconvex QP. */
public final class SemidefiniteJob {
    private static final List<Flag> HEEDED =
            List.of(Flag.TOLERANCE, Flag.TIME_LIMIT, Flag.ITERATION_LIMIT, Flag.THREADS);

    private SemidefiniteJob() {}

    /** Returns the answer of the fastest run, and warns of the options that have no effect here. */
    public static SemidefiniteAnswer run(Model.Semidefinite model, Arguments arguments, Terminal terminal) {
        Set<Flag> idle = SolverOptions.flags();
        idle.addAll(Flag.Group.NONLINEAR.flags());
        HEEDED.forEach(idle::remove);
        idle.stream()
                .filter(arguments::has)
                .forEach(flag -> terminal.warn(flag.dashed() + " has no effect on a semidefinite program"));
        double repeatSeconds = arguments.seconds(Flag.REPEAT_FOR, 0);
        SemidefiniteSettings settings = SolverOptions.semidefiniteSettings(arguments);
        int order = model.program().order();
        int constraints = model.program().constraints();
        if (!arguments.isOn(Flag.QUIET) && repeatSeconds == 0) {
            terminal.log(model.name() + ": " + constraints + " variables, a matrix of order " + order);
            terminal.log("The log is of the dual, min -F0.Y subject to Fi.Y = ci, so its signs are reversed.");
            settings = settings.withLog(terminal::log);
        }
        VectorModule.loadFor((long) order * order + (long) constraints * constraints);
        SemidefiniteSettings chosen = settings;
        return Repeats.fastest(() -> List.of(runOnce(model, chosen)), repeatSeconds)
                .get(0);
    }

    private static SemidefiniteAnswer runOnce(Model.Semidefinite model, SemidefiniteSettings settings) {
        long began = System.nanoTime();
        try {
            SemidefiniteSolution solution = model.program().solve(settings);
            return new SemidefiniteAnswer(model, solution, Job.secondsSince(began));
        } catch (IllegalArgumentException e) {
            throw new UserException(model.name() + ": " + e.getMessage() + " in QPBLU_OPTS", e);
        }
    }

    /**
     * Adds the bound to a local optimum, if that is asked for, in what is left of the time. If a gap remains, the
     * solver descends again from the point of the relaxation.
     */
    public static Answer bounded(Answer answer, Arguments arguments, Settings qp, Terminal terminal) {
        if (!arguments.isOn(Flag.BOUND) || answer.status() != Status.LOCAL_OPTIMUM) {
            return answer;
        }
        long began = System.nanoTime();
        long n = answer.problem().variables();
        // The Schur complement grows to an order of about 10 n.
        VectorModule.loadFor(100 * n * n);
        SemidefiniteSettings settings =
                SemidefiniteSettings.defaults().withTimeLimit(Math.max(0, qp.timeLimit() - answer.seconds()));
        if (!arguments.isOn(Flag.QUIET)) {
            boolean verbose = arguments.isOn(Flag.VERBOSE);
            settings = settings.withLog(line -> {
                if (verbose || line.startsWith("round")) {
                    terminal.log(line);
                }
            });
        }
        try {
            SemidefiniteBound bound = SemidefiniteBound.of(answer.problem(), answer.solution(), settings);
            Answer bounded = answer.with(bound, Job.secondsSince(began));
            Answer best = Job.alsoFrom(bound.start(), bounded, qp.withStarts(1));
            return best.with(bound.beside(best.solution()), 0);
        } catch (IllegalArgumentException e) {
            // The local optimum is still worth having.
            terminal.warn("there is no bound: " + e.getMessage());
            return answer;
        }
    }
}
