package org.qpblu.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code check} on what other solvers write. The optimum is -3.75 at (2.5, 0.5), with the multiplier -0.5. */
class SolverFilesTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            solved; 'Model status|Optimal||# Primal solution values|Feasible|Objective -3.75|# Columns 2|x 2.5|y 0.5|\
            # Rows 1|cap 3||# Dual solution values|Feasible|# Columns 2|x 0|y 0|# Rows 1|cap -0.5||# Basis|Valid|x 1'
            feasible; Model status|Optimal||# Primal solution values|Feasible|Objective -1.5|# Columns -1|x 1 0
            feasible; 'Model status|Optimal|# Columns 1|x 1|# Rows 2|a 1|b 1|# Dual solution values|# Rows 2|a 0|b 0'
            unsolved; Model status|Time limit reached||# Primal solution values|None
            feasible; Optimal - objective value -3.75|  0 x 2.5 0|  1 y 0.5 0
            solved; Optimal - objective value -3.75|  0 cap 3 -0.5|  0 x 2.5 0|  1 y 0.5 0
            unsolved; Stopped on iterations - objective value 1|**  0 x -1 0
            feasible; solution status: optimal solution found|objective value: -1.5|x 1 (obj:-3)|qmatrixvar 0.5 (obj:1)
            inexact; solution status: infeasible|no solution available
            feasible; '# Solution for model p|# Objective value = -3.75e+00|x 2.5|y 0.5'
            wrong; '# Objective value = -4|x 2.5|y 0.5'
            wrong; objvar -4|x 2.5|y 0.5
            """)
    void theirClaimsAreJudged(String verdict, String text) throws IOException {
        Path problem = Samples.write(folder, "p.qps", Samples.projection(3));
        Shell shell = Shell.run("check", problem, Samples.write(folder, "p.sol", text.replace('|', '\n')));
        assertEquals(verdict, shell.value("verdict"), shell.out());
    }
}
