package org.qpblu.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.qpblu.Problem;
import org.qpblu.cli.options.Arguments;
import org.qpblu.cli.options.Flag;
import org.qpblu.cli.options.Inputs;
import org.qpblu.cli.options.ProblemOptions;
import org.qpblu.cli.system.FileUses;
import org.qpblu.cli.system.InputFiles;
import org.qpblu.cli.system.Terminal;
import org.qpblu.cli.system.UserException;
import org.qpblu.io.OutputFiles;
import org.qpblu.io.ProblemFiles;
import org.qpblu.io.StandardForm;

/** {@code qpblu convert}. */
final class ConvertCommand {
    /** Names that ask for a format which is not written, and which QPS would belie. */
    private static final List<String> OTHER_ENDINGS = List.of(".mtx", ".rb", ".json", ".csv", ".zip", ".zst");

    private enum Format {
        QPS,
        LP
    }

    private ConvertCommand() {}

    static int run(Arguments arguments, Terminal terminal) throws IOException {
        String source = arguments.operands().get(0);
        String target = arguments.operands().get(1);
        String name = InputFiles.withoutCompression(target).toLowerCase(Locale.ROOT);
        Format format = arguments.choice(Flag.TO, name.endsWith(".lp") ? Format.LP : Format.QPS);
        if (!target.equals("-")) {
            FileUses uses = Inputs.of(arguments);
            Inputs.addProblem(uses, source);
            uses.writes("the output", Path.of(target));
            uses.requireApart();
        }
        if (!arguments.has(Flag.TO) && OTHER_ENDINGS.stream().anyMatch(name::endsWith)) {
            throw new UserException(
                    "cannot write " + target + ": only QPS and LP are written; use .qps or .lp, or choose with --to");
        }
        Problem given = new ProblemOptions(arguments, terminal).read(source);
        Problem problem = arguments.isOn(Flag.STANDARD_FORM) ? StandardForm.of(given) : given;
        OutputFiles.Content content = out -> {
            switch (format) {
                case QPS -> ProblemFiles.writeQps(problem, out, terminal::warn);
                case LP -> ProblemFiles.writeLp(problem, out, terminal::warn);
            }
        };
        try {
            if (target.equals("-")) {
                content.writeTo(terminal.out());
            } else {
                OutputFiles.write(Path.of(target), content);
            }
        } catch (IllegalArgumentException e) {
            throw new UserException("cannot write " + target + ": " + e.getMessage(), e);
        }
        return ExitStatus.DONE;
    }
}
