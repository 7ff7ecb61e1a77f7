package org.qpblu.cli.options;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.qpblu.Domain;
import org.qpblu.Problem;
import org.qpblu.WorkingSet;
import org.qpblu.cli.system.InputFiles;
import org.qpblu.cli.system.Terminal;
import org.qpblu.cli.system.UserException;
import org.qpblu.io.ProblemFiles;
import org.qpblu.io.Qcqp;
import org.qpblu.io.ReadOptions;
import org.qpblu.io.WorkingSetFiles;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.sdp.SdpaReader;
import org.qpblu.sqp.NonlinearSettings;
import org.qpblu.sqp.ampl.NlProgram;

/** Reads problems as the options ask, and prints the readers' warnings. */
public final class ProblemOptions {
    private static final String STANDARD_INPUT = "standard input";

    private final Arguments arguments;
    private final InputStream in;
    private final ReadOptions options;
    private final double shift;

    /** Checks the options. */
    public ProblemOptions(Arguments arguments, Terminal terminal) {
        this(arguments, terminal.in(), terminal::warn);
    }

    /** The same for files alone, with the warnings sent elsewhere. */
    public ProblemOptions(Arguments arguments, Consumer<String> warnings) {
        this(arguments, InputStream.nullInputStream(), warnings);
    }

    private ProblemOptions(Arguments arguments, InputStream in, Consumer<String> warnings) {
        this.arguments = arguments;
        this.in = in;
        ReadOptions plain = ReadOptions.defaults()
                .withWarnings(warnings)
                .withRelaxedIntegrality(arguments.isOn(Flag.RELAX_INTEGRALITY))
                .withLenience(arguments.isOn(Flag.LENIENT));
        Optional<Path> hessian = arguments.path(Flag.HESSIAN);
        options = hessian.isPresent() ? plain.withHessian(hessian.get()) : plain;
        shift = arguments.number(Flag.ADD_HESSIAN, 0);
    }

    static boolean isNl(String source) {
        return InputFiles.withoutCompression(source).toLowerCase(Locale.ROOT).endsWith(".nl");
    }

    private static boolean isSdpa(String source) {
        return InputFiles.withoutCompression(source).toLowerCase(Locale.ROOT).endsWith(".dat-s");
    }

    private static UserException noQp(String source) {
        return new UserException(source + ": this is no QP; only \"qpblu solve\" takes it");
    }

    /** The QP in a file, or in standard input if the name is a dash. */
    public Problem read(String source) throws IOException {
        if (isNl(source)) {
            return problem(readNl(source)).orElseThrow(() -> noQp(source));
        } else if (isSdpa(source)) {
            throw noQp(source);
        }
        return shifted(
                source.equals("-")
                        ? ProblemFiles.read(in, STANDARD_INPUT, options)
                        : ProblemFiles.read(path(source), options));
    }

    /** The same, but the rows may have quadratic terms. */
    public Qcqp readQcqp(String source) throws IOException {
        if (isNl(source) || isSdpa(source)) {
            return new Qcqp(read(source), List.of());
        }
        Qcqp qcqp = source.equals("-")
                ? ProblemFiles.readQcqp(in, STANDARD_INPUT, options)
                : ProblemFiles.readQcqp(path(source), options);
        return new Qcqp(shifted(qcqp.problem()), qcqp.terms());
    }

    /** The program in one of AMPL's files. */
    public NlProgram readNl(String source) throws IOException {
        if (arguments.has(Flag.HESSIAN)) {
            throw new UserException("--hessian FILE does not apply to an .nl file; did you mean --curvature?");
        }
        return NlProgram.read(path(source), true);
    }

    /** Whatever a file holds. A QP is for the QP solver, unless an option chooses how the SQP solver is to work. */
    public Model model(String source) throws IOException {
        if (isNl(source)) {
            return model(readNl(source));
        } else if (isSdpa(source)) {
            for (Flag flag : List.of(Flag.HESSIAN, Flag.ADD_HESSIAN)) {
                arguments.without(flag, "does not apply to the semidefinite program " + source);
            }
            return new Model.Semidefinite(
                    source, SdpaReader.read(new StringReader(InputFiles.text(path(source))), source));
        }
        Qcqp qcqp = readQcqp(source);
        if (qcqp.terms().isEmpty() && !asksForSqp()) {
            return new Model.Quadratic(qcqp.problem(), new double[0]);
        }
        Problem problem = qcqp.problem();
        for (int j = 0; j < problem.variables(); j++) {
            if (problem.domain(j) != Domain.CONTINUOUS) {
                throw notContinuous(source, problem.variableName(j), problem.domain(j));
            }
        }
        return Model.Nonlinear.of(qcqp);
    }

    /** The same for a program that has been read. */
    public Model model(NlProgram program) {
        Optional<Problem> problem = asksForSqp() ? Optional.empty() : problem(program);
        int[] integers = integers(program);
        if (problem.isPresent()) {
            return new Model.Quadratic(problem.get(), program.initialPoint());
        } else if (integers.length > 0) {
            throw notContinuous(program.name(), program.variableName(integers[0]), Domain.INTEGER);
        } else if (shift != 0) {
            throw new UserException("--add-hessian does not apply to the nonlinear program " + program.name());
        }
        return Model.Nonlinear.of(program);
    }

    private Optional<Problem> problem(NlProgram program) {
        return program.asProblem()
                .map(qp -> shifted(
                        qp.toBuilder().domain(Domain.INTEGER, integers(program)).build()));
    }

    private int[] integers(NlProgram program) {
        return arguments.isOn(Flag.RELAX_INTEGRALITY) ? new int[0] : program.relaxedVariables();
    }

    private static UserException notContinuous(String problem, String variable, Domain domain) {
        boolean relaxable = !domain.isSemi();
        return new UserException(problem + ": " + Flag.spelling(domain) + " variables, such as \"" + variable
                + "\", are supported only in a QP, and not by the SQP solver"
                + (relaxable
                        ? ". To read them as continuous, use --relax-integrality (in AMPL, relax_integrality)"
                        : ""));
    }

    private boolean asksForSqp() {
        return arguments.choice(Flag.CURVATURE, NonlinearSettings.Hessian.AUTO) != NonlinearSettings.Hessian.AUTO
                || arguments.choice(Flag.METHOD, NonlinearSettings.Method.AUTO) != NonlinearSettings.Method.AUTO;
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

    private Problem shifted(Problem problem) {
        return shifted(List.of(problem)).get(0);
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
