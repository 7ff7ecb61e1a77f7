package org.qpblu.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qpblu.cli.system.Interruption;

class SequenceTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"hot", "warm", "cold"})
    void everyKindOfChangeGivesTheAnswerOfASolveByItself(String start) throws IOException {
        String base = Samples.projection(3);
        List<String> steps = List.of(
                base,
                Samples.projection(2.5),
                base.replace("x f -3", "x f -4"),
                base.replace("b f -1", "b f 5"),
                base.replace("y y 1", "y y 3"),
                base.replace("y y 1", "y y 1\n x y 0.25"),
                base.replace("-1 cap 1", "-1 cap 2"),
                base.replace("QUADOBJ", "BOUNDS\n UP b x 1\nQUADOBJ"),
                base.replace("RHS", " w f -2 cap 1\nRHS"),
                base.replace(" x ", " u ").replace("u x", "u u"),
                base.replace("ROWS", "OBJSENSE\n MAX\nROWS")
                        .replace("x x 1", "x x -1")
                        .replace("y y 1", "y y -1"),
                base);
        List<Json> answers = run(steps, 0, "--start", start);
        assertEquals(steps.size(), answers.size());
        for (int k = 0; k < steps.size(); k++) {
            Shell alone = Shell.run("solve", folder.resolve(name(k))).exits(0);
            assertEquals(alone.number("objective"), answers.get(k).number("objective"), 1e-10, "step " + k);
        }
        assertEquals(Samples.objective(2.5), answers.get(1).number("objective"), 1e-12);
    }

    @Test
    void theStartDecidesWhatIsCarriedOver() throws IOException {
        List<String> steps = List.of(Samples.projection(3), Samples.projection(3));
        Json hot = run(steps, 0, "--repeat-for", 0.01).get(1);
        assertEquals(0, hot.number("iterations") + hot.number("factorizations"));
        assertEquals(
                List.of("working-set"), run(steps, 0, "--start", "warm").get(1).texts("reused"));
        assertEquals(List.of(), run(steps, 0, "--start", "cold").get(1).texts("reused"));
    }

    /** Eight variables on [0, 1], of which every second one is pulled to its upper bound and the rest to the lower. */
    private static String alternating(int time) {
        StringBuilder columns = new StringBuilder();
        StringBuilder bounds = new StringBuilder();
        StringBuilder hessian = new StringBuilder();
        for (int j = 0; j < 8; j++) {
            columns.append(" x%d f %d\n".formatted(j, Math.min(j + time, 7) % 2 == 0 ? -5 : 5));
            bounds.append(" UP b x%d 1\n".formatted(j));
            hessian.append(" x%d x%d 1\n".formatted(j, j));
        }
        return "NAME\nROWS\n N f\nCOLUMNS\n" + columns + "RHS\nBOUNDS\n" + bounds + "QUADOBJ\n" + hessian + "ENDATA\n";
    }

    @ParameterizedTest
    @ValueSource(strings = {"hot", "warm"})
    void aShiftFollowsAPatternThatMovesByAStage(String start) throws IOException {
        List<String> steps = List.of(alternating(0), alternating(1));
        Json plain = run(steps, 0, "--start", start).get(1);
        Json shifted = run(steps, 0, "--start", start, "--shift", "1,0").get(1);
        assertEquals(-13.5, shifted.number("objective"));
        assertEquals(0, shifted.number("iterations"));
        assertTrue(plain.number("iterations") > 0);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--shift 5|VARIABLES,ROWS, such as 5,4",
                "--shift 1,-1|VARIABLES,ROWS",
                "--shift 1,99999999999|VARIABLES,ROWS",
                "--shift 9,0|at most the problem's 8 variables and 0 rows",
                "--shift 1,1|at most the problem's 8 variables and 0 rows",
                "--shift 1,0 --start cold|--start cold",
                "--shift 1,0|step 1 differs"
            })
    void aShiftThatCannotBeMadeIsRefused(String options, String cause) throws IOException {
        Samples.write(folder, name(0), alternating(0));
        Samples.write(folder, name(1), Samples.projection(3));
        Object[] words = Stream.concat(Stream.of("sequence", folder.resolve("steps")), Stream.of(options.split(" ")))
                .toArray();
        String message = Shell.run(words).exits(2).err();
        assertTrue(message.contains("--shift") && message.contains(cause), message);
    }

    @Test
    void goesOnAfterAnInfeasibleStep() throws IOException {
        List<Json> answers = run(List.of(Samples.projection(3), Samples.projection(-1), Samples.projection(2)), 3);
        assertEquals(
                List.of("optimal", "infeasible", "optimal"),
                answers.stream().map(answer -> answer.text("status")).toList());
        assertEquals(Samples.objective(2), answers.get(2).number("objective"), 1e-12);
    }

    @Test
    void aCancelledStepIsTheLast() throws IOException {
        Samples.write(folder, name(0), Samples.projection(3));
        Samples.write(folder, name(1), Samples.projection(2));
        Interruption interruption = new Interruption();
        interruption.request();
        assertEquals(
                "1 cancelled",
                Shell.with("", interruption, "sequence", folder.resolve("steps"))
                        .exits(1)
                        .value("steps"));
        assertFalse(Thread.currentThread().isInterrupted());
    }

    private List<Json> run(List<String> steps, int status, Object... options) throws IOException {
        for (int k = 0; k < steps.size(); k++) {
            Samples.write(folder, name(k), steps.get(k));
        }
        Path answer = folder.resolve("answer.json");
        Object[] words = {"sequence", folder.resolve("steps"), "--solution", answer};
        Shell shell = Shell.run(
                        Stream.concat(Stream.of(words), Stream.of(options)).toArray())
                .exits(status);
        assertEquals(
                steps.size(),
                shell.out().lines().filter(line -> line.matches(" +\\d+ .*")).count());
        return Json.read(answer).items();
    }

    private static String name(int step) {
        return "steps/%02d.qps".formatted(step);
    }
}
