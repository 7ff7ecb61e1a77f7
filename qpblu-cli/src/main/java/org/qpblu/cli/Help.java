package org.qpblu.cli;

import java.util.Objects;
import java.util.Set;
import org.qpblu.cli.options.Flag;
import org.qpblu.cli.system.Terminal;

/** Prints the help and the version. */
final class Help {
    private static final int SYNOPSIS_WIDTH = 24;

    private Help() {}

    static void overview(Terminal terminal) {
        terminal.result("QPBLU solves sparse quadratic programs by a block-LU active-set method.");
        terminal.result("");
        terminal.result("usage: qpblu COMMAND [options]");
        terminal.result("");
        for (Command command : Command.values()) {
            entry(terminal, command.synopsis(), command.summary());
        }
        terminal.result("");
        entry(terminal, "STUB -AMPL [KEY=VALUE]", "Solve STUB.nl and write STUB.sol, as AMPL and Pyomo ask.");
        entry(terminal, "COMMAND --help", "Show the options of a command.");
        entry(terminal, "--version, -v", "Show the version.");
        terminal.result("");
        terminal.result(
                "exit status: 0 optimum, 1 stopped without an answer, 2 bad usage or input, 3 infeasible, 4 unbounded");
        terminal.result("QPBLU_OPTS in the environment holds options for the JVM, such as -Xmx8g.");
    }

    static void of(Command command, Terminal terminal) {
        terminal.result("usage: qpblu " + command.synopsis() + " [options]");
        terminal.result("");
        terminal.result(command.summary());
        if (command == Command.BENCH) {
            terminal.result("--add-hessian, and the solver and kernel options but for --tolerance and --time-limit,");
            terminal.result(
                    "take lists, such as --kernel ldl,lu. So does --start, which like --shift needs --sequences.");
            terminal.result("Every combination is run. By default --time-limit is 60 and --repeat-for is 0.2.");
        }
        for (Flag.Group group : Flag.Group.values()) {
            Set<Flag> flags = group.flags();
            flags.retainAll(command.flags());
            if (!flags.isEmpty()) {
                terminal.result("");
                terminal.result(Flag.spelling(group) + " options:");
            }
            for (Flag flag : flags) {
                entry(terminal, flag.synopsis(), flag.help());
            }
        }
    }

    static void version(Terminal terminal) {
        terminal.result("qpblu " + version() + ", on Java " + Runtime.version());
    }

    static String version() {
        return Objects.requireNonNullElse(Help.class.getPackage().getImplementationVersion(), "(unpackaged)");
    }

    private static void entry(Terminal terminal, String synopsis, String text) {
        if (synopsis.length() > SYNOPSIS_WIDTH) {
            terminal.result("  " + synopsis);
            entry(terminal, "", text);
        } else {
            terminal.result("  " + synopsis + " ".repeat(SYNOPSIS_WIDTH - synopsis.length() + 2) + text);
        }
    }
}
