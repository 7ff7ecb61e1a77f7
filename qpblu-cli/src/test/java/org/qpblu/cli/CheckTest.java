package org.qpblu.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CheckTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"a.json", "a.csv", "a.txt", "a.json.gz", "a.csv.xz"})
    void acceptsWhatSolveWrites(String name) throws IOException {
        String oddNames = Samples.projection(3)
                .replace("cap", "=1+1")
                .replace(" x f", " 1e5 f")
                .replace("x x", "1e5 1e5");
        String maximum = Samples.projection(3)
                .replace("ROWS", "OBJSENSE\n MAX\nROWS")
                .replace("f -3", "f 9")
                .replace("x x 1", "x x -1")
                .replace("y y 1", "y y -1");
        for (String text : List.of(oddNames, maximum, Samples.INFEASIBLE, Samples.UNBOUNDED)) {
            Path problem = Samples.write(folder, "p.qps", text);
            Shell.run("solve", problem, "--solution", folder.resolve(name));
            assertEquals(
                    "solved",
                    Shell.run("check", problem, folder.resolve(name)).exits(0).value("verdict"));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"x": [2.5, 0.5], "y": [-0.5]}                              | solved
            {"x": [2.5, 0.5], "y": [-0.5], "objective": -3}             | wrong
            {"x": [2.5, 0.5], "y": [0.5]}                               | wrong
            {"x": [2, 1], "y": [-0.5]}                                  | wrong
            {"x": [2.50000001, 0.49999999], "y": [-0.5], "z": [0, 0]}   | inexact
            {"status": "time-limit", "x": [0, 0]}                       | unsolved
            {"status": "infeasible", "y": [-1]}                         | inexact
            {"status": "unbounded", "x": [0, 0], "ray": [1, 0]}         | inexact
            y 1/x 2                                                     | feasible
            x 3/y 1                                                     | wrong
            Name;Value/x;2/y;1                                          | feasible
            sep=;/My answer//name;value/x;2/y;1                         | feasible
            """)
    void judgesAClaim(String claim, String verdict) throws IOException {
        Shell shell = check(claim).exits(verdict.equals("solved") || verdict.equals("feasible") ? 0 : 1);
        assertEquals(verdict, shell.value("verdict"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"""
        {"version": 1, "problem": "projection", "status": "optimal", "objective": -3.75, "provenStrict": true,
         "hessianShift": 0.0, "seconds": 0.01, "iterations": 2, "factorizations": 1, "interiorIterations": 0,
         "innerIterations": 0, "starts": 1, "updates": 2, "repairs": 0, "kernelFallbacks": 0,
         "residuals": {"primal": 0.0, "dual": 0.0, "gap": 0.0}, "reused": [],
         "x": [2.5, 0.5], "y": [-0.5], "z": [0.0, 0.0], "variableNames": ["x", "y"], "rowNames": ["cap"]}
        """, """
        step,kind,name,value,multiplier,held,ray
        0,result,version,1,,,
        0,result,status,optimal,,,
        0,result,objective,-3.75,,,
        0,variable,x,2.5,0.0,no,
        0,variable,y,0.5,0.0,no,
        0,row,cap,3.0,-0.5,upper,
        """, """
        result     value
        version    1
        status     optimal
        objective  -3.75

        variable  value  multiplier  held
        x         2.5    0.0         no
        y         0.5    0.0         no

        row  value  multiplier  held
        cap  3.0    -0.5        upper
        """})
    void opensAnswersOfVersionOneAndNoOther(String answer) throws IOException {
        assertEquals("solved", check(answer).exits(0).value("verdict"));
        check(answer.replaceFirst("(version\\W+)1", "$12")).refuses("version 2");
    }

    @Test
    void namesTheViolatedRow() throws IOException {
        assertEquals("2.5e-01 at row cap", check("x 3/y 1").value("primal error"));
    }

    @Test
    void refusesAFileThatIsNotForThisProblem() throws IOException {
        check("{\"x\": [1, 2, 3]}").refuses("x has 3 entries, but the problem has 2 variables");
        check("x 1/w 2").refuses(":2: the problem has no variable \"w\"");
        check("x 1/x 2").refuses(":2: this name has been given before");
        check("{\"x\": [1, 2").refuses("this is not JSON");
        check("{\"version\": 2}").refuses("version 2");
    }

    @Test
    void infoCountsEigenvaluesAndWarnsOfScaling() throws IOException {
        Shell convex = Shell.run("info", Samples.portfolio()).exits(0);
        assertEquals("convex: H has 4 positive, 1 zero and 0 negative eigenvalues", convex.value("convexity"));
        assertEquals("3: 1 bounded below, 1 bounded on both sides, 1 equal", convex.value("rows"));
        String text = Samples.projection(3).replace("y y 1", "y y 1\n x y 2").replace("-1 cap 1", "-1 cap 1e12");
        Shell saddle = Shell.run("info", Samples.write(folder, "p.qps", text)).exits(0);
        assertEquals("not convex: H has 1 positive, 0 zero and 1 negative eigenvalues", saddle.value("convexity"));
        assertTrue(saddle.value("warning").contains("A span 12 orders"));
    }

    private Shell check(String lines) throws IOException {
        Path problem = Samples.write(folder, "p.qps", Samples.projection(3));
        return Shell.run("check", problem, Samples.write(folder, "claim", lines.replace('/', '\n')));
    }
}
