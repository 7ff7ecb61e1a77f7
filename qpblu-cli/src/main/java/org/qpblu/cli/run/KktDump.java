package org.qpblu.cli.run;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.qpblu.cli.system.Destinations;
import org.qpblu.cli.system.Terminal;
import org.qpblu.cli.system.UserException;
import org.qpblu.spi.Ability;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KktMatrix;
import org.qpblu.spi.SplitFactorization;
import org.qpblu.spi.SymmetricFactorization;

/** A kernel that writes each matrix in Matrix Market form, and then lets another kernel factor it. */
public final class KktDump implements Kernel {
    /** The names of the files, as a glob. */
    public static final String FILES = "kkt-[0-9]*.mtx";

    private final Kernel kernel;
    private final Path folder;
    private final AtomicInteger written = new AtomicInteger();

    /** Writes into this folder, which is made if need be and must not hold an earlier dump. */
    public KktDump(Kernel kernel, Path folder) throws IOException {
        this.kernel = kernel;
        this.folder = Destinations.folder(folder);
        if (Files.exists(file(1))) {
            throw new UserException(folder + " holds the matrices of another run; empty it or name another folder");
        }
    }

    @Override
    public String name() {
        return kernel.name();
    }

    @Override
    public Set<Ability> abilities() {
        return kernel.abilities();
    }

    @Override
    public Map<String, String> ownOptions() {
        return kernel.ownOptions();
    }

    @Override
    public Optional<String> obstacle() {
        return kernel.obstacle();
    }

    @Override
    public Factorization create(KernelOptions options) {
        Factorization inner = kernel.create(options);
        // The solver picks its path by the type of a factorization, so the stand-in must have the same one.
        Class<?> type = inner instanceof SymmetricFactorization
                ? SymmetricFactorization.class
                : inner instanceof SplitFactorization ? SplitFactorization.class : Factorization.class;
        InvocationHandler handler = (proxy, method, arguments) -> {
            if (method.getName().equals("factor")) {
                write((KktMatrix) arguments[0]);
            }
            try {
                return method.invoke(inner, arguments);
            } catch (InvocationTargetException e) {
                throw e.getTargetException();
            }
        };
        return (Factorization) Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler);
    }

    private Path file(int number) {
        return folder.resolve(Terminal.format("kkt-%05d.mtx", number));
    }

    private void write(KktMatrix matrix) {
        try {
            Destinations.writeText(file(written.incrementAndGet()), writer -> write(matrix, writer));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void write(KktMatrix matrix, Writer writer) throws IOException {
        writer.write("%%MatrixMarket matrix coordinate real symmetric\n");
        writer.write("% qpblu-kkt version 1\n");
        writer.write("% variables " + matrix.variables() + "\n");
        writer.write("% quasi-definite " + matrix.isQuasiDefinite() + "\n");
        if (matrix.operator() != null) {
            writer.write("% H also has a part that is known only by its products, which is not here\n");
        }
        writer.write(matrix.order() + " " + matrix.order() + " " + matrix.nonzeros() + "\n");
        int[] starts = matrix.columnStarts();
        for (int j = 0; j < matrix.order(); j++) {
            for (int k = starts[j]; k < starts[j + 1]; k++) {
                writer.write((matrix.rowIndices()[k] + 1) + " " + (j + 1) + " " + matrix.values()[k] + "\n");
            }
        }
    }
}
