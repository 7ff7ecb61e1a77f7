package org.qpblu.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.qpblu.Problem;
import org.qpblu.io.ProblemFiles;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.Kernels;
import org.qpblu.spi.KktMatrix;

/** Times a kernel on the matrix [H + I, A'; A, -I/100] of a problem file, which is that of an interior-point step. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(value = 1, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
public class KernelBenchmark {
    /** The problem file. */
    @Param({})
    public String file;

    /** The name of the kernel. */
    @Param("ldl")
    public String kernel;

    /** The most threads that the kernel may use. */
    @Param("1")
    public int threads;

    /** Whether the kernel is told that the matrix is quasi-definite. If not, it pivots for stability. */
    @Param("true")
    public boolean quasiDefinite;

    private final KktMatrix matrix = new KktMatrix();
    private Factorization factors;
    private double[] vector;

    /** Builds the matrix and factors it once. */
    @Setup
    public void prepare() throws IOException {
        Problem problem = ProblemFiles.read(Path.of(file));
        int n = problem.variables();
        SparseMatrix h = problem.hessian().lowerTriangle();
        SparseMatrix a = problem.rowMatrix();
        matrix.reset(n);
        for (int j = 0; j < n; j++) {
            matrix.addColumn(j, h.get(j, j) + 1);
            for (int p = h.columnStart(j); p < h.columnStart(j + 1); p++) {
                if (h.rowIndex(p) > j) {
                    matrix.addEntry(h.rowIndex(p), h.value(p));
                }
            }
            for (int p = a.columnStart(j); p < a.columnStart(j + 1); p++) {
                matrix.addEntry(n + a.rowIndex(p), a.value(p));
            }
        }
        for (int i = 0; i < problem.rows(); i++) {
            matrix.addColumn(n + i, -0.01);
        }
        if (quasiDefinite) {
            matrix.markQuasiDefinite();
        }
        vector = new double[matrix.order()];
        factors = create();
        Factorization.Result result = factor();
        if (result != Factorization.Result.FACTORED) {
            throw new IllegalStateException("kernel \"" + kernel + "\" ended with " + result + " on " + file);
        }
    }

    private Factorization create() {
        Factorization created =
                Kernels.named(kernel).create(KernelOptions.defaults().withThreads(threads));
        created.analyse(matrix);
        return created;
    }

    /** The first factorization of a pattern. */
    @Benchmark
    public Factorization.Result analyseAndFactor() {
        try (Factorization fresh = create()) {
            return fresh.factor(matrix, () -> false);
        }
    }

    /** A later factorization of the same pattern. */
    @Benchmark
    public Factorization.Result factor() {
        return factors.factor(matrix, () -> false);
    }

    /** A solve with a dense right-hand side. */
    @Benchmark
    public boolean solve() {
        Arrays.fill(vector, 1);
        return factors.solve(vector);
    }

    /** Frees the factors. */
    @TearDown
    public void close() {
        factors.close();
    }
}
