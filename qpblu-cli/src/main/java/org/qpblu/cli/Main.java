package org.qpblu.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.qpblu.cli.options.AmplOptions;
import org.qpblu.cli.options.Arguments;
import org.qpblu.cli.options.Flag;
import org.qpblu.cli.system.Failures;
import org.qpblu.cli.system.Interruption;
import org.qpblu.cli.system.Logging;
import org.qpblu.cli.system.Terminal;
import org.qpblu.cli.system.UserException;

/** The {@code qpblu} command: picks a subcommand, and turns whatever goes wrong into one line and an exit status. */
public final class Main {
    private final Terminal terminal;
    private final Interruption interruption;
    private boolean verbose;

    Main(Terminal terminal, Interruption interruption) {
        this.terminal = terminal;
        this.interruption = interruption;
    }

    /** Runs the command and ends the process. */
    public static void main(String[] words) {
        Interruption interruption = new Interruption();
        interruption.catchSignals();
        Terminal terminal = Terminal.ofProcess();
        interruption.exit(new Main(terminal, interruption).run(List.of(words)));
    }

    /** Returns the exit status. */
    int run(List<String> words) {
        try {
            int status = dispatch(words);
            if (terminal.out().checkError()) {
                throw new UserException("cannot write to standard output");
            }
            return status;
        } catch (IOException | RuntimeException | LinkageError | AssertionError | VirtualMachineError e) {
            terminal.error(Failures.describe(e, verbose));
            if (verbose) {
                terminal.trace(e);
            }
            return ExitStatus.of(e);
        }
    }

    private int dispatch(List<String> words) throws IOException {
        if (words.isEmpty()) {
            throw new UserException("a command is needed, as in \"qpblu solve FILE\"; see \"qpblu --help\"");
        }
        if (words.size() > 1 && words.get(1).equals("-AMPL")) {
            String environment = Objects.requireNonNullElse(System.getenv(AmplOptions.VARIABLE), "");
            Arguments arguments = AmplOptions.parse(AmplCommand.flags(), environment, words.subList(2, words.size()));
            heedVerbosity(arguments);
            return AmplCommand.run(words.get(0), arguments, terminal, interruption);
        }
        switch (words.get(0)) {
            case "--version", "-v" -> Help.version(terminal);
            case "--help", "-h", "help" -> {
                if (words.size() == 1) {
                    Help.overview(terminal);
                } else {
                    Help.of(command(words.get(1)), terminal);
                }
            }
            default -> {
                return run(command(words.get(0)), words.subList(1, words.size()));
            }
        }
        return ExitStatus.DONE;
    }

    private int run(Command command, List<String> words) throws IOException {
        Arguments arguments = Arguments.parse(Flag.spelling(command), command.flags(), words);
        if (arguments.isOn(Flag.HELP)) {
            Help.of(command, terminal);
            return ExitStatus.DONE;
        }
        heedVerbosity(arguments);
        return command.run(arguments, terminal, interruption);
    }

    private void heedVerbosity(Arguments arguments) {
        verbose = arguments.isOn(Flag.VERBOSE);
        if (verbose) {
            System.setProperty(Logging.LEVEL, "debug");
        }
    }

    private static Command command(String word) {
        List<String> known = new ArrayList<>(List.of("--help", "--version"));
        for (Command command : Command.values()) {
            if (Flag.spelling(command).equals(word)) {
                return command;
            }
            known.add(Flag.spelling(command));
        }
        throw new UserException(
                "there is no command \"" + word + "\"" + Failures.suggestion(word, known) + "; see \"qpblu --help\"");
    }
}
