package org.qpblu.catalog;

import java.util.Set;
import org.qpblu.spi.Ability;
import org.qpblu.spi.Kernel;

/** A kernel whose name, description and abilities are constants. */
public abstract class NamedKernel implements Kernel {
    private final String name;
    private final String description;
    private final Set<Ability> abilities;

    /** Takes what the three methods return. */
    protected NamedKernel(String name, String description, Set<Ability> abilities) {
        this.name = name;
        this.description = description;
        this.abilities = abilities;
    }

    @Override
    public final String name() {
        return name;
    }

    @Override
    public final String description() {
        return description;
    }

    @Override
    public final Set<Ability> abilities() {
        return abilities;
    }
}
