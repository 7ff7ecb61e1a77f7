package org.qpblu.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.Kernels;
import org.qpblu.spi.KktMatrix;

/** Kernels for {@code --kernel-jar}. Each misbehaves in its own way on a matrix with {@link #MARK} in it. */
public final class TestKernels {
    /** A problem that gives such a matrix, whatever powers of two scale it. */
    static final String MARKED = Samples.projection(3).replace(" y y 1", " y y 1.234375");

    static final String WAITING = "waiting to be cancelled";

    private static final double MARK = 1.234375;

    private TestKernels() {}

    /** Writes a class folder whose service entry names them all. */
    static Path folder(Path parent) throws IOException {
        String names = Arrays.stream(TestKernels.class.getClasses())
                .filter(type -> type != Plain.class)
                .map(Class::getName)
                .collect(Collectors.joining("\n"));
        Samples.write(
                parent, "kernels/META-INF/services/" + Kernel.class.getName(), names + "\n" + Plain.class.getName());
        return parent.resolve("kernels");
    }

    /** Only factors and solves. */
    public static class Plain implements Kernel {
        @Override
        public String name() {
            return getClass().getSimpleName().toLowerCase(Locale.ROOT);
        }

        void misbehave(BooleanSupplier cancelled) {}

        boolean refuses() {
            return false;
        }

        int iterationsPerSolve() {
            return 0;
        }

        @Override
        public Factorization create(KernelOptions options) {
            Factorization inner = Kernels.named("ldl").create(options);
            return new Factorization() {
                private long iterations;

                @Override
                public Result factor(KktMatrix matrix, BooleanSupplier cancelled) {
                    if (Arrays.stream(matrix.values(), 0, matrix.nonzeros())
                            .anyMatch(value -> Math.scalb(value, -Math.getExponent(value)) == MARK)) {
                        misbehave(cancelled);
                        if (refuses()) {
                            return Result.UNSUITED;
                        }
                    }
                    inner.analyse(matrix);
                    return cancelled.getAsBoolean() ? Result.CANCELLED : inner.factor(matrix, cancelled);
                }

                @Override
                public boolean solve(double[] b) {
                    iterations += iterationsPerSolve();
                    return inner.solve(b);
                }

                @Override
                public long iterations() {
                    return iterations;
                }
            };
        }
    }

    /** Claims 1,000 iterations for each solve, and finds the marked matrix outside its structure. */
    public static final class Iterating extends Plain {
        @Override
        boolean refuses() {
            return true;
        }

        @Override
        int iterationsPerSolve() {
            return 1000;
        }
    }

    /** Its solves are wrong, on every matrix, by the share that its option {@code error} gives. */
    public static final class Tuned extends Plain {
        @Override
        public Map<String, String> ownOptions() {
            return Map.of("error", "the share by which solves are wrong", "mood", "has no effect");
        }

        @Override
        public Factorization create(KernelOptions options) {
            String error = options.ownOptions().getOrDefault("error", "0");
            if (!error.matches("[\\d.]+")) {
                throw new IllegalArgumentException("error must be a number");
            }
            Factorization sound = super.create(options);
            return new Factorization() {
                @Override
                public Result factor(KktMatrix matrix, BooleanSupplier cancelled) {
                    return sound.factor(matrix, cancelled);
                }

                @Override
                public boolean solve(double[] b) {
                    boolean converged = sound.solve(b);
                    Arrays.setAll(b, i -> b[i] * (1 + Double.parseDouble(error)));
                    return converged;
                }
            };
        }
    }

    /** Ends the JVM, as faulty native code would. */
    public static final class Dying extends Plain {
        @Override
        void misbehave(BooleanSupplier cancelled) {
            System.err.println("last words");
            Runtime.getRuntime().halt(77);
        }
    }

    /** Never returns. */
    public static final class Hanging extends Plain {
        @Override
        void misbehave(BooleanSupplier cancelled) {
            while (true) {
                LockSupport.parkNanos(10_000_000);
            }
        }
    }

    /** Asks for more memory than there is. */
    public static final class Greedy extends Plain {
        @Override
        void misbehave(BooleanSupplier cancelled) {
            Arrays.fill(new long[Integer.MAX_VALUE], 1);
        }
    }

    /** Takes until it is asked to stop. */
    public static final class Patient extends Plain {
        @Override
        void misbehave(BooleanSupplier cancelled) {
            System.err.println(WAITING);
            while (!cancelled.getAsBoolean()) {
                LockSupport.parkNanos(10_000);
            }
        }
    }
}
