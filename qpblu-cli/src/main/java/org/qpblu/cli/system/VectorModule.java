package org.qpblu.cli.system;

import org.slf4j.LoggerFactory;

/**
 * Loads the incubating Vector API into the running JVM, where the dense kernels find it. Starting with
 * {@code --add-modules} would instead print a warning and slow the start of every small solve.
 */
public final class VectorModule {
    /** The module's name. */
    public static final String NAME = "jdk.incubator.vector";

    private VectorModule() {}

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
