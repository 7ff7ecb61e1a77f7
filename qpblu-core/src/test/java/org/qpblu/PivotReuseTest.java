package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qpblu.control.WorkCounter;
import org.qpblu.io.ProblemFiles;
import org.qpblu.spi.KernelOptions;

class PivotReuseTest {
    @ParameterizedTest
    @ValueSource(strings = {"sqp-pendulums", "sqp-heat"})
    void keepingThePivotsSavesWork(String name) throws IOException {
        List<Problem> steps = ProblemFiles.readSequence(PublishedProblem.data().resolve("sequences/" + name));
        double on = work(steps, true);
        double off = work(steps, false);
        System.out.printf("%s: counted work %.3g with pivot reuse, %.3g without%n", name, on, off);
        assertTrue(on < 0.85 * off, on + " against " + off);
    }

    /** The work of all steps after the first. */
    private static double work(List<Problem> steps, boolean reuse) {
        Settings settings = Solves.DEFAULT
                .withKernel("ldl")
                .withKernelOptions(KernelOptions.defaults().withPivotReuse(reuse));
        WorkCounter total = new WorkCounter();
        try (Solver solver = Solver.create(steps.get(0), settings)) {
            solver.solve();
            for (Problem step : steps.subList(1, steps.size())) {
                solver.setProblem(step);
                Solution solution = solver.solve();
                assertTrue(solution.status() == Status.OPTIMAL);
                Optimality.assertProved(step, solution);
                solution.statistics().addTo(total);
            }
        }
        return total.work();
    }
}
