package org.qpblu.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.qpblu.Settings;
import org.qpblu.cli.answer.NonlinearAnswer;
import org.qpblu.cli.answer.Result;
import org.qpblu.cli.options.Arguments;
import org.qpblu.cli.options.Flag;
import org.qpblu.cli.options.Inputs;
import org.qpblu.cli.options.Model;
import org.qpblu.cli.options.ProblemOptions;
import org.qpblu.cli.options.SolverOptions;
import org.qpblu.cli.run.IterationLog;
import org.qpblu.cli.run.Job;
import org.qpblu.cli.run.NonlinearJob;
import org.qpblu.cli.run.Step;
import org.qpblu.cli.system.FileUses;
import org.qpblu.cli.system.Interruption;
import org.qpblu.cli.system.Terminal;
import org.qpblu.cli.system.VectorModule;
import org.qpblu.sqp.ampl.NlProgram;
import org.qpblu.sqp.ampl.SolFile;

/** {@code qpblu STUB -AMPL}, the protocol of D. M. Gay's "Hooking Your Solver to AMPL": STUB.nl in, STUB.sol out. */
final class AmplCommand {
    private AmplCommand() {}

    static Set<Flag> flags() {
        Set<Flag> flags = SolverOptions.flags();
        flags.addAll(Flag.Group.NONLINEAR.flags());
        flags.addAll(List.of(Flag.RELAX_INTEGRALITY, Flag.QUIET, Flag.VERBOSE));
        return flags;
    }

    /** The exit status is 0 whenever an answer is written: AMPL and Pyomo read none after any other. */
    static int run(String given, Arguments arguments, Terminal terminal, Interruption interruption) throws IOException {
        boolean whole = given.toLowerCase(Locale.ROOT).endsWith(".nl") && !Files.exists(Path.of(given.concat(".nl")));
        String source = whole ? given : given.concat(".nl");
        Path target =
                Path.of(source.substring(0, source.length() - ".nl".length()).concat(".sol"));
        Settings settings = SolverOptions.settings(arguments);
        ProblemOptions reader = new ProblemOptions(arguments, terminal::warn);
        NlProgram program = reader.readNl(source);
        FileUses uses = Inputs.of(arguments);
        Inputs.addProblem(uses, source);
        uses.writes("the answer", target);
        uses.requireApart();

        Result result = solve(reader.model(program), arguments, settings, terminal, interruption);
        String message = "QPBLU " + Help.version() + ": " + result.label() + "; objective " + result.objective() + "\n"
                + result.iterations() + " iterations, "
                + (result instanceof NonlinearAnswer answer
                        ? answer.solution().evaluations() + " function evaluations"
                        : result.factorizations() + " factorizations");
        new SolFile(message, resultNumber(result), result.x(), result.y(), result.z()).write(program, target);
        message.lines().forEach(terminal::result);
        return ExitStatus.DONE;
    }

    private static Result solve(
            Model model, Arguments arguments, Settings settings, Terminal terminal, Interruption interruption) {
        if (model instanceof Model.Quadratic qp) {
            VectorModule.loadFor(List.of(qp.problem()));
            Settings logged = arguments.isOn(Flag.QUIET)
                    ? settings
                    : settings.withListener(new IterationLog(terminal, arguments.isOn(Flag.VERBOSE)));
            Job job = new Job(Step.through(List.of(qp.problem())), logged, Job.Start.COLD, null, null);
            return interruption.during(
                    () -> Job.alsoFrom(qp.start(), job.run(answer -> {}).get(0), settings));
        }
        return interruption.during(new NonlinearJob((Model.Nonlinear) model, arguments, settings, terminal)::run);
    }

    private static int resultNumber(Result result) {
        return switch (result.status()) {
            case OPTIMAL, LOCAL_OPTIMUM -> 0;
            case INFEASIBLE -> 200;
            case UNBOUNDED -> 300;
            case ITERATION_LIMIT -> 400;
            case TIME_LIMIT -> 401;
            case CANCELLED -> 402;
            case NUMERICAL_FAILURE -> 500;
        };
    }
}
