package org.qpblu.cli.system;

import java.util.List;
import org.qpblu.Problem;
import org.slf4j.LoggerFactory;

/**
 * Loads the incubating Vector API into the running JVM, where the dense kernels find it. Starting with
 * {@code --add-modules} would instead print a warning and slow the start of every small solve.
 */
public final class VectorModule {
    /** The module's name. */
    public static final String NAME = "jdk.incubator.vector";

    /** A problem with fewer entries is solved in less time than the Vector API takes to load and warm up. */
    private static final int LEAST_ENTRIES = 30_000;

    private VectorModule() {}

    /** Loads it if one of the problems is large enough to gain. */
    public static void loadFor(List<Problem> problems) {
        long most = 0;
        for (Problem problem : problems) {
            most = Math.max(
                    most,
                    (long) problem.rowMatrix().nonzeros()
                            + problem.hessian().lowerTriangle().nonzeros());
        }
        loadFor(most);
    }

    /** Loads it if a problem with this many entries is large enough to gain. */
    public static void loadFor(long entries) {
        if (entries >= LEAST_ENTRIES) {
            load();
        }
    }

    /** Loads the module if this JVM allows it; the jar's manifest exports the internal class that does so. */
    public static void load() {
        if (ModuleLayer.boot().findModule(NAME).isPresent()) {
            return;
        }
        try {
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, NAME);
        } catch (ReflectiveOperationException e) {
            LoggerFactory.getLogger(VectorModule.class).debug("the Vector API is not available: {}", e.toString());
        }
    }
}
