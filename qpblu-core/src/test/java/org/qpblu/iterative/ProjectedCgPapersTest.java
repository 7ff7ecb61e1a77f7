package org.qpblu.iterative;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qpblu.Problem;
import org.qpblu.PublicData;
import org.qpblu.arrays.Dense;
import org.qpblu.io.ProblemFiles;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.spi.Factorization.Result;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KernelOptions.Preconditioner;
import org.qpblu.spi.Kernels;
import org.qpblu.spi.KktMatrix;

/**
 * The iterations of projected conjugate gradients beside those of Dollar and Wathen, "Incomplete factorization
 * constraint preconditioners for saddle-point matrices", on problems without their bounds. It prints both.
 */
class ProjectedCgPapersTest {
    /** The paper stops once r'g is this small. */
    private static final double SIGMA = 1e-6;

    private static Problem read(String name) throws IOException {
        return ProblemFiles.read(PublicData.file("maros-meszaros/" + name + ".qps.gz"));
    }

    /** Table 5.2. With G = I the counts depend on no choice of ours. */
    @ParameterizedTest
    @CsvSource({"cvxqp1_m, 237", "cvxqp3_m, 73", "dpklo1, 4", "dual1, 74", "dual2, 38", "dual3, 36"})
    void theFactoredPreconditionerMatchesThePaper(String name, int paper) throws IOException {
        assertEquals(paper, count("pcg", Preconditioner.IDENTITY, name, paper), 1 + 0.1 * paper);
    }

    /**
     * Tables 5.3 and 5.4, where 502 stands for no convergence and the counts depend on the basis; and the one line of
     * table 5.2 that we do not reproduce.
     */
    @ParameterizedTest
    @CsvSource({
        "pcg, IDENTITY, gouldqp3, 18",
        "pcg, INCOMPLETE, cvxqp1_m, 502",
        "pcg, INCOMPLETE, cvxqp3_m, 78",
        "pcg, INCOMPLETE, dual1, 50",
        "pcg, INCOMPLETE, dual2, 28",
        "pcg, INCOMPLETE, dual3, 28",
        "pcg, INCOMPLETE, gouldqp3, 126",
        "pcg-implicit, EXACT, cvxqp1_m, 502",
        "pcg-implicit, EXACT, cvxqp3_m, 138",
        "pcg-implicit, EXACT, dual1, 4",
        "pcg-implicit, EXACT, dual2, 4",
        "pcg-implicit, EXACT, dual3, 2"
    })
    void theOthersTakeAtMostTwiceItsIterations(String kernel, Preconditioner choice, String name, int paper)
            throws IOException {
        assertTrue(count(kernel, choice, name, paper) <= 2L * paper);
    }

    /**
     * The systems of Dollar, Gould, Schilders and Wathen, who add 1.1 to the diagonal, give the second half of the rows
     * C = 1, and reduce r'g by 1e-8. They publish only profiles of time, and a bound on the distinct eigenvalues.
     */
    @ParameterizedTest
    @CsvSource({"cvxqp1_m", "cvxqp3_m", "dual1", "dual2", "dual3", "gouldqp3"})
    void aRegularizedSystemKeepsToTheBoundOnItsEigenvalues(String name) throws IOException {
        Problem problem = read(name);
        int m = problem.rows();
        try (ProjectedCg cg = factored("pcg-implicit", Preconditioner.EXACT, kkt(problem, 1.1, m / 2))) {
            cg.approximate(rightSide(problem), 1e-4);
            System.out.println("pcg-implicit, regularized, " + name + ": " + cg.iterations());
            assertTrue(cg.iterations() <= Math.min(2 * m, problem.variables() - m / 2) + 1);
        }
    }

    private static long count(String kernel, Preconditioner choice, String name, int paper) throws IOException {
        Problem problem = read(name);
        try (ProjectedCg cg = factored(kernel, choice, kkt(problem, 0, problem.rows()))) {
            cg.approximate(rightSide(problem), Math.sqrt(SIGMA / firstSigma(cg, rightSide(problem))));
            System.out.println(kernel + ", " + choice + ", " + name + ": " + cg.iterations() + ", paper " + paper);
            return cg.iterations();
        }
    }

    private static double firstSigma(ProjectedCg cg, double[] b) {
        double[] r = new double[b.length];
        cg.k.startOnConstraints(cg.projection, b, new double[b.length], r, new double[b.length]);
        return cg.precondition(r, new double[b.length]);
    }

    private static ProjectedCg factored(String kernel, Preconditioner choice, KktMatrix matrix) {
        ProjectedCg cg = (ProjectedCg)
                Kernels.named(kernel).create(KernelOptions.defaults().withPreconditioner(choice));
        cg.analyse(matrix);
        assertEquals(Result.FACTORED, cg.factor(matrix, () -> false));
        cg.allowance.grant(2000);
        return cg;
    }

    private static double[] rightSide(Problem problem) {
        int n = problem.variables();
        double[] b = new double[n + problem.rows()];
        Dense.addMultiple(-1, problem.linear(), b, 0, n);
        System.arraycopy(problem.rowLower(), 0, b, n, problem.rows());
        return b;
    }

    private static KktMatrix kkt(Problem problem, double barrier, int firstRegularized) {
        int n = problem.variables();
        SparseMatrix h = problem.hessian().lowerTriangle();
        SparseMatrix a = problem.rowMatrix();
        KktMatrix matrix = new KktMatrix();
        matrix.reset(n);
        for (int j = 0; j < n; j++) {
            matrix.addColumn(j, h.get(j, j) + barrier);
            for (int e = h.columnStart(j); e < h.columnStart(j + 1); e++) {
                if (h.rowIndex(e) > j) {
                    matrix.addEntry(h.rowIndex(e), h.value(e));
                }
            }
            for (int e = a.columnStart(j); e < a.columnStart(j + 1); e++) {
                matrix.addEntry(n + a.rowIndex(e), a.value(e));
            }
        }
        for (int i = 0; i < problem.rows(); i++) {
            matrix.addColumn(n + i, i < firstRegularized ? 0 : -1);
        }
        return matrix;
    }
}
