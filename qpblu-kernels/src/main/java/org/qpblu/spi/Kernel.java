package org.qpblu.spi;

import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A way to factor KKT matrices. Implementations hold no state and are found by {@link java.util.ServiceLoader}. */
public interface Kernel {
    /** The name by which users choose this kernel. */
    String name();

    /**
     * A new factorization, to be used by one thread.
     *
     * @throws IllegalArgumentException if one of the {@link #ownOptions()} has a bad value; the message names it
     */
    Factorization create(KernelOptions options);

    /** One line that says what this kernel is. */
    default String description() {
        return getClass().getName();
    }

    /** What this kernel can do beyond factoring and solving. */
    default Set<Ability> abilities() {
        return Set.of();
    }

    /** The names that this kernel reads from {@link KernelOptions#ownOptions()}, each with one line of help. */
    default Map<String, String> ownOptions() {
        return Map.of();
    }

    /** Why this kernel cannot run here and how to put that right; empty when it can run. */
    default Optional<String> obstacle() {
        return Optional.empty();
    }
}
