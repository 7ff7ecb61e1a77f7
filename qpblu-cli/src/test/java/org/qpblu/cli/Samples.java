package org.qpblu.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Problems that are small enough to solve by hand. */
public final class Samples {
    /** x >= 2 with x <= 1. */
    static final String INFEASIBLE =
            "NAME\nROWS\n N f\n G r\nCOLUMNS\n x r 1\nRHS\n b r 2\nBOUNDS\n UP b x 1\nENDATA\n";

    /** Minimize -x with x >= y >= 0. */
    static final String UNBOUNDED = "NAME\nROWS\n N f\n G r\nCOLUMNS\n x f -1 r 1\n y r -1\nRHS\nENDATA\n";

    private Samples() {}

    /**
     * Minimize 1 - 3x - y + (x^2 + y^2)/2 with x + y <= b and x, y >= 0. For b from 2 to 4 the row's multiplier is
     * (b - 4)/2, and the point is (3, 1) plus that.
     */
    public static String projection(double b) {
        return """
                NAME projection
                ROWS
                 N f
                 L cap
                COLUMNS
                 x f -3 cap 1
                 y f -1 cap 1
                RHS
                 b f -1 cap %s
                QUADOBJ
                 x x 1
                 y y 1
                ENDATA
                """.formatted(b);
    }

    /** The optimum of {@link #projection}. */
    static double objective(double b) {
        return -4 + (b - 4) * (b - 4) / 4;
    }

    /** The problem that the README solves. */
    public static Path portfolio() {
        return Shell.ROOT.resolve("examples/problems/portfolio.qps");
    }

    /** Writes a file, and the folders above it. */
    public static Path write(Path folder, String name, String text) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        return Files.writeString(file, text);
    }
}
