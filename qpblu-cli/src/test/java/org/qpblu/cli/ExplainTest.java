package org.qpblu.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExplainTest {
    @TempDir
    Path folder;

    @Test
    void namesTheConflictAndTheLeastViolation() throws IOException {
        Path problem = Samples.write(folder, "p.qps", Samples.INFEASIBLE);
        Path answer = folder.resolve("answer.json");
        String out = Shell.run("solve", problem, "--explain", "--solution", answer)
                .exits(3)
                .out();
        assertTrue(out.contains("  variable x <= 1.0") && out.contains("  row r >= 2.0, by 1.0"), out);
        Json explanation = Json.read(answer).fields().get("explanation");
        List<Json> conflict = explanation.fields().get("conflict").items();
        assertEquals(
                List.of("r", "x"),
                List.of(conflict.get(0).text("row"), conflict.get(1).text("variable")));
        assertEquals("true", explanation.text("irreducible"));
        assertEquals(1, explanation.number("leastViolation"), 1e-12);
        assertArrayEquals(new double[] {1}, explanation.numbers("point"));
        Shell.run("check", problem, answer).exits(0);
    }

    @Test
    void namesTheVariablesThatRunAway() throws IOException {
        Path problem = Samples.write(folder, "p.qps", Samples.UNBOUNDED);
        String out = Shell.run("solve", problem, "--explain").exits(4).out();
        assertTrue(out.contains("  x at the rate +1.0"), out);
        assertFalse(Shell.run("solve", problem, "--explain", "--format", "csv")
                .exits(4)
                .out()
                .contains("run away"));
    }

    @Test
    void anOptimumNeedsNoExplanation() throws IOException {
        Path answer = folder.resolve("answer.json");
        Shell.run("solve", Samples.portfolio(), "--explain", "--solution", answer)
                .exits(0);
        assertFalse(Json.read(answer).fields().containsKey("explanation"));
    }
}
