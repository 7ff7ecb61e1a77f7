package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.qpblu.io.ProblemFiles;

/** A line of the data folder's {@code expected.csv}. Asking for one skips the test if the folder is absent. */
record PublishedProblem(String name, Path file, double shift, String status, String objective) {
    static Path data() {
        return PublicData.file("expected.csv").getParent();
    }

    /** The problems of a set whose names match a pattern. */
    static List<PublishedProblem> of(String set, String names) throws IOException {
        // The columns are set, name, file, add_hessian, status, objective and source.
        List<PublishedProblem> found = Files.readAllLines(data().resolve("expected.csv")).stream()
                .map(line -> line.split(",", -1))
                .filter(f -> f[0].equals(set) && f[1].matches(names))
                .map(f -> new PublishedProblem(
                        f[1], data().resolve(f[2]), f[3].isEmpty() ? 0 : Double.parseDouble(f[3]), f[4], f[5]))
                .toList();
        assertFalse(found.isEmpty(), "no problem of " + set + " matches " + names);
        return found;
    }

    Problem read() throws IOException {
        Problem read = ProblemFiles.read(file);
        return read.toBuilder()
                .name(name)
                .hessian(read.hessian().plusDiagonal(shift))
                .build();
    }

    /** Solves the problem, and requires the expected answer. */
    Solution assertSolved(Settings settings, String route) throws IOException {
        Problem problem = read();
        String where = name + " by " + route;
        Solution solution = Solves.cold(problem, settings);
        // A nonconvex problem may yet be shown to be convex on its equalities; the objective then decides.
        boolean global = status.equals("local-optimum") && solution.status() == Status.OPTIMAL;
        assertEquals(global ? "optimal" : status, solution.status().label(), where);
        Optimality.assertProved(problem, solution);
        if (!objective.isEmpty()) {
            double expected = Double.parseDouble(objective);
            assertEquals(expected, solution.objective(), 1e-5 * Math.max(1, Math.abs(expected)), where);
        }
        return solution;
    }
}
