package org.qpblu.cli.options;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.qpblu.Problem;
import org.qpblu.WorkingSet;
import org.qpblu.cli.system.Terminal;
import org.qpblu.cli.system.UserException;
import org.qpblu.io.ProblemFiles;
import org.qpblu.io.ReadOptions;
import org.qpblu.io.WorkingSetFiles;
import org.qpblu.matrix.SymmetricMatrix;

/** Reads problems as the options ask, and prints the readers' warnings. */
public final class ProblemOptions {
    private final Arguments arguments;
    private final Terminal terminal;
    private final ReadOptions options;
    private final double shift;

    /** Checks the options. */
    public ProblemOptions(Arguments arguments, Terminal terminal) {
        this.arguments = arguments;
        this.terminal = terminal;
        ReadOptions plain = ReadOptions.defaults()
                .withWarnings(terminal::warn)
                .withRelaxedIntegrality(arguments.isOn(Flag.RELAX_INTEGRALITY))
                .withLenience(arguments.isOn(Flag.LENIENT));
        Optional<Path> hessian = arguments.path(Flag.HESSIAN);
        options = hessian.isPresent() ? plain.withHessian(hessian.get()) : plain;
        shift = arguments.number(Flag.ADD_HESSIAN, 0);
    }

    /** The problem in a file, or in standard input if the name is a dash. */
    public Problem read(String source) throws IOException {
        Problem problem = source.equals("-")
                ? ProblemFiles.read(terminal.in(), "standard input", options)
                : ProblemFiles.read(path(source), options);
        return shifted(List.of(problem)).get(0);
    }

    /** The steps of a sequence, or a single problem as the only step. */
    public List<Problem> readSteps(String source, boolean sequence) throws IOException {
        return sequence ? shifted(ProblemFiles.readSequence(path(source), options)) : List.of(read(source));
    }

    /** The working set that {@code --warm-start} names, if it is given. */
    public @Nullable WorkingSet warmStart(Problem problem) throws IOException {
        Optional<Path> file = arguments.path(Flag.WARM_START);
        return file.isPresent() ? WorkingSetFiles.load(file.get(), problem, options) : null;
    }

    /** Steps that shared a Hessian still do. */
    private List<Problem> shifted(List<Problem> problems) {
        if (shift == 0) {
            return problems;
        }
        List<Problem> result = new ArrayList<>();
        try {
            for (int k = 0; k < problems.size(); k++) {
                SymmetricMatrix h = problems.get(k).hessian();
                boolean shared = k > 0 && h.equals(problems.get(k - 1).hessian());
                SymmetricMatrix sum = shared ? result.get(k - 1).hessian() : h.plusDiagonal(shift);
                result.add(problems.get(k).toBuilder().hessian(sum).build());
            }
        } catch (IllegalArgumentException e) {
            throw arguments.refusal(Flag.ADD_HESSIAN, e);
        }
        return result;
    }

    private static Path path(String name) {
        if (name.isEmpty()) {
            throw new UserException("the name of the problem is empty");
        }
        return Path.of(name);
    }
}
