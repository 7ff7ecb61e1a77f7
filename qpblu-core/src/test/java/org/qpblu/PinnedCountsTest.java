package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;

/**
 * The answers and the counts of each main route, which a change of structure must leave alone. The problems are too
 * small for the vector tiles, whose rounding depends on the processor. After a change of method, review {@code
 * target/pinned-counts.txt} and copy it over the resource.
 */
class PinnedCountsTest {
    private final List<String> lines = new ArrayList<>();

    @Test
    void everyRouteTakesTheStepsThatItTookBefore() throws IOException {
        for (Family family : Family.values()) {
            pin(family.name(), List.of(family.draw(Seeds.random(5)).qp().problem()), Solves.DEFAULT);
        }
        for (RandomProblems.Shape shape : RandomProblems.Shape.values()) {
            Problem problem =
                    RandomProblems.planted(Seeds.random(6), 20, 12, shape).qp().problem();
            for (Named<Settings> route : Solves.routes()) {
                pin(shape + ", " + route.getName(), List.of(problem), route.getPayload());
            }
        }
        for (Plant plant : Plant.values()) {
            pin(plant + ", Gauss-Newton", ShootingSequence.of(plant, 60, 4, false), Solves.GENERAL);
            pin(plant + ", exact", ShootingSequence.of(plant, 60, 4, true), Solves.GENERAL);
        }
        Files.createDirectories(Path.of("target"));
        Files.write(Path.of("target", "pinned-counts.txt"), lines);
        try (InputStream in = PinnedCountsTest.class.getResourceAsStream("/pinned-counts.txt")) {
            assertEquals(
                    new String(in.readAllBytes(), StandardCharsets.UTF_8)
                            .lines()
                            .toList(),
                    lines);
        }
    }

    private void pin(String name, List<Problem> steps, Settings settings) {
        try (Solver solver = Solver.create(steps.get(0), settings)) {
            for (Problem step : steps) {
                solver.setProblem(step);
                Solution solution = solver.solve();
                Statistics counts = solution.statistics();
                lines.add(String.format(
                        Locale.ROOT,
                        "%s: %s %.9g, %d iterations, %d interior, %d factorizations, %d updates, cures %s",
                        name,
                        solution.status().label(),
                        solution.objective(),
                        counts.iterations(),
                        counts.interiorIterations(),
                        counts.factorizations(),
                        counts.updates(),
                        counts.cures()));
            }
        }
    }
}
