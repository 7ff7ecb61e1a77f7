package org.qpblu.cli;

import java.io.IOException;
import java.util.List;
import java.util.TreeMap;
import org.qpblu.cli.options.Arguments;
import org.qpblu.cli.options.Flag;
import org.qpblu.cli.options.SolverOptions;
import org.qpblu.cli.system.Terminal;
import org.qpblu.spi.Kernel;

/** {@code qpblu kernels}. */
final class KernelsCommand {
    private KernelsCommand() {}

    static int run(Arguments arguments, Terminal terminal) throws IOException {
        for (Kernel kernel : SolverOptions.kernels(arguments)) {
            List<String> abilities =
                    kernel.abilities().stream().sorted().map(Flag::spelling).toList();
            terminal.result(kernel.name(), kernel.description());
            terminal.result(
                    "  abilities", abilities.isEmpty() ? "none beyond factor and solve" : String.join(", ", abilities));
            new TreeMap<>(kernel.ownOptions()).forEach((name, help) -> terminal.result("  option", name + ": " + help));
            terminal.result(
                    "  loads",
                    kernel.obstacle().map(obstacle -> "no: it " + obstacle).orElse("yes"));
        }
        return ExitStatus.DONE;
    }
}
