package consumer;

import java.io.IOException;
import java.nio.file.Path;
import org.qpblu.Settings;
import org.qpblu.Solver;
import org.qpblu.io.ProblemFiles;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.Kernels;

/** Solves a file with the default kernel, and with each other one, unless that says why it cannot run. */
public final class Main {
    public static void main(String[] args) throws IOException {
        solve(Path.of(args[0]), Settings.defaults());
        for (Kernel kernel : Kernels.installed()) {
            if (kernel.obstacle().isEmpty()) {
                solve(Path.of(args[0]), Settings.defaults().withKernel(kernel));
            } else {
                System.out.println(kernel.name() + " " + kernel.obstacle().get());
            }
        }
    }

    private static void solve(Path file, Settings settings) throws IOException {
        try (Solver solver = Solver.create(ProblemFiles.read(file), settings)) {
            System.out.println("objective " + solver.solve().objective());
        }
    }
}
