package org.qpblu.bindings;

import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qpblu.catalog.NamedKernel;
import org.qpblu.spi.Ability;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.KernelOptions;

/** A kernel that needs something that may be absent. It looks once, and not before it is asked. */
abstract class OptionalKernel extends NamedKernel {
    private boolean tried;
    private @Nullable String obstacle;

    OptionalKernel(String name, String description, Ability... abilities) {
        super(name, description, Set.of(abilities));
    }

    /** Loads all that the kernel needs. */
    abstract void load() throws UnavailableException;

    /** Called only after {@link #load} has succeeded. */
    abstract Factorization start(KernelOptions options);

    @Override
    public final synchronized Optional<String> obstacle() {
        if (!tried) {
            try {
                load();
            } catch (UnavailableException e) {
                obstacle = e.getMessage();
            } catch (LinkageError e) {
                obstacle = "could not be loaded: " + String.valueOf(e).replace('\n', ' ');
            }
            tried = true;
        }
        return Optional.ofNullable(obstacle);
    }

    @Override
    public final Factorization create(KernelOptions options) {
        if (obstacle().isPresent()) {
            throw new IllegalStateException("kernel \"" + name() + "\" " + obstacle);
        }
        return start(options);
    }

    static void requireJna() throws UnavailableException {
        require("com.sun.jna.Native", "net.java.dev.jna:jna", "com.sun.jna");
    }

    /** Finds a class and lets this module read it. Neither JNA nor EJML is a module that could be required by name. */
    static void require(String className, String artifact, String module) throws UnavailableException {
        try {
            Class<?> found = Class.forName(className, false, OptionalKernel.class.getClassLoader());
            OptionalKernel.class.getModule().addReads(found.getModule());
        } catch (ClassNotFoundException e) {
            String advice = OptionalKernel.class.getModule().isNamed()
                    ? "Put it on the module path and run with --add-modules " + module
                    : "Add it to the class path";
            throw new UnavailableException("needs " + artifact + ", which was not found. " + advice, e);
        }
    }
}
