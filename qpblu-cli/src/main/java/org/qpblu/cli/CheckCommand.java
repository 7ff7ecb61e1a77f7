package org.qpblu.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.qpblu.cli.answer.Check;
import org.qpblu.cli.answer.Claim;
import org.qpblu.cli.answer.ClaimFiles;
import org.qpblu.cli.options.Arguments;
import org.qpblu.cli.options.Flag;
import org.qpblu.cli.options.ProblemOptions;
import org.qpblu.cli.options.SolverOptions;
import org.qpblu.cli.system.Terminal;
import org.qpblu.io.Qcqp;

/** {@code qpblu check}. */
final class CheckCommand {
    private CheckCommand() {}

    static int run(Arguments arguments, Terminal terminal) throws IOException {
        double tolerance = SolverOptions.settings(arguments).tolerance();
        Qcqp qcqp = new ProblemOptions(arguments, terminal)
                .readQcqp(arguments.operands().get(0));
        Claim claim = ClaimFiles.read(Path.of(arguments.operands().get(1)), qcqp.problem(), terminal::warn);
        Check check = Check.of(qcqp, claim, tolerance);
        terminal.result("claim", claim.status().isEmpty() ? "no status" : claim.status());
        check.findings().forEach(terminal::result);
        terminal.result("verdict", Flag.spelling(check.verdict()));
        boolean passes = check.verdict() == Check.Verdict.SOLVED || check.verdict() == Check.Verdict.FEASIBLE;
        return passes ? ExitStatus.DONE : ExitStatus.STOPPED;
    }
}
