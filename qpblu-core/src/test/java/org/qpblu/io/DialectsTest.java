package org.qpblu.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qpblu.Domain;
import org.qpblu.Problem;

/** Quadratic constraints, and what other tools write in MPS and LP. */
class DialectsTest extends ReadingTestBase {
    private static final String MPS = "ROWS| N cost| L disc|COLUMNS| x cost 1 disc 5| y cost 1|RHS| b disc 9|%sENDATA|";

    private static String mps(String sections) {
        return MPS.formatted(sections).replace('|', '\n');
    }

    /** Each is 5 x + 3 x^2 + 4 x y at most 9. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "QCMATRIX disc| x x 3| x y 2| y x 2|",
                "QSECTION disc| x x 6| y x 4|QSECTION cost| x x 0|",
                "min|x + y|st|disc: 5 x + [ 3 x^2 + 4 x * y ] <= 9|end",
                "min|x + y|st|disc: 9 >= [ 6 x^2 + 8 y * x ] / 2 + 5 x|end"
            })
    void aQuadraticRowMeansTheSameInEveryForm(String form) throws IOException {
        String text = form.startsWith("min") ? form.replace('|', '\n') : mps(form);
        Qcqp qcqp = ProblemFiles.readQcqp(file("p", text), options);
        double[] x = {10, 7};
        double value = qcqp.problem().rowMatrix().multiply(x)[0];
        for (Qcqp.Term term : qcqp.terms()) {
            value += term.coefficient() * x[term.first()] * x[term.second()];
        }
        assertEquals(50 + 300 + 280, value);
        assertArrayEquals(new double[] {9}, qcqp.problem().rowUpper());
        assertEquals(0, qcqp.problem().hessian().get(0, 0));
        assertEquals(List.of(), warnings);
        assertRefused(() -> read(text), form.startsWith("min") ? 4 : 10, "ProblemFiles.readQcqp");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            QCMATRIX disc| x y 2|; 10; its mirror image is 0.0
            QCMATRIX cost| x x 2|; 9; names an L, G or E row
            QCMATRIX| x x 2|; 9; names an L, G or E row
            QUADOBJ disc| x x 2|; 9; names an L, G or E row
            RHS| b disk 1|; 10; --lenient
            BOUNDS| UP b xx 1|; 10; --lenient
            BOUNDS| LO b x 2| UP b x 1|; 11; --lenient
            """)
    void refusalsSayWhatToDo(String sections, int line, String cause) {
        assertRefused(() -> ProblemFiles.readQcqp(file("p", mps(sections)), options), line, cause);
    }

    @ParameterizedTest
    @ValueSource(strings = {"p.qps", "p.lp"})
    void domainsAreWrittenAndReadBackOrRelaxed(String name) throws IOException {
        Problem problem = OtherSolversTest.ofEveryDomain();
        Path file = folder.resolve(name);
        ProblemFiles.write(problem, file);
        Problem back = ProblemFiles.read(file, options);
        Problem relaxed = ProblemFiles.read(file, options.withRelaxedIntegrality(true));
        assertSameProblem(problem, back);
        assertSameProblem(problem, relaxed);
        for (int j = 0; j < problem.variables(); j++) {
            // The fourth is a binary variable that is fixed.
            assertEquals(j == 3 ? Domain.INTEGER : problem.domain(j), back.domain(j));
            assertEquals(problem.domain(j).isSemi() ? Domain.SEMI_CONTINUOUS : Domain.CONTINUOUS, relaxed.domain(j));
            assertEquals(problem.domain(j), StandardForm.of(problem).domain(j));
        }
        assertEquals(List.of(), warnings);
    }

    @Test
    void termsMustFitTheProblem() {
        Problem problem = Problem.builder(1).build();
        assertThrows(IllegalArgumentException.class, () -> new Qcqp(problem, List.of(new Qcqp.Term(0, 0, 0, 1))));
    }

    @Test
    void aVariableMayAppearOnlyInH() throws IOException {
        Problem problem = read(mps("BOUNDS| UP b u 3|QUADOBJ| u u 2| v u 1|"));
        assertEquals(List.of("x", "y", "u", "v", "disc"), names(problem));
        assertEquals(3, problem.upper()[2]);
        assertEquals(1, problem.hessian().get(3, 2));
        assertWarned(10, "\"u\" is not in COLUMNS");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Minimize a + b + 3 subject to c: a - b >= 1 d: a <= 4 bounds b free a <= 5 end",
                "min 3 + a + b st c: a - b >= 1\nd: a <= 4 Bounds\nb free\na <= 5\nEnd\n"
            })
    void anLpMayStandOnOneLine(String text) throws IOException {
        assertSameProblem(
                read("min\na + b + 3\nst\nc: a - b >= 1\nd: a <= 4\nbounds\nb free\na <= 5\nend"), read(text));
    }

    @Test
    void inAnOrdinaryLpAVariableOnTheRightIsNoKeyword() {
        assertRefused(() -> read("min\nx\nst\nx >= 2 gen\nend"), 4, "the end of the row");
    }
}
