package org.qpblu.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files in version 1 of each stored format still open. The first release wrote them, or read the options. */
public class ReleasedFilesTest {
    /** Where they are. */
    public static final Path FOLDER = Shell.ROOT.resolve("qpblu-cli/src/test/resources/released");

    private static final double OBJECTIVE = -0.12920103092783508;

    @ParameterizedTest
    @ValueSource(strings = {"portfolio.json", "portfolio.csv", "portfolio.txt"})
    void aSolutionPassesTheCheck(String name) {
        Shell check =
                Shell.run("check", Samples.portfolio(), FOLDER.resolve(name)).exits(0);
        assertEquals(OBJECTIVE, check.number("objective"), 1e-15);
    }

    @Test
    void aWorkingSetIsOptimalAtOnce() {
        Shell solve = Shell.run("solve", Samples.portfolio(), "--warm-start", FOLDER.resolve("portfolio.start"));
        assertEquals(0, solve.exits(0).number("iterations"));
    }

    @Test
    void optionsAreRead() {
        Shell solve = Shell.run("solve", Samples.portfolio(), "--options", FOLDER.resolve("solve.options"));
        assertEquals(OBJECTIVE, solve.exits(0).number("objective"), 1e-12);
    }
}
