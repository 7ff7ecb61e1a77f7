package org.qpblu.catalog;

import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;
import org.qpblu.spi.Ability;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.KernelOptions;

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

    /** The constant that an own option names, in lower case and with dashes, or else the usual one. */
    protected static <E extends Enum<E>> E choice(KernelOptions options, String option, E usual) {
        String given = options.ownOptions().get(option);
        if (given == null) {
            return usual;
        }
        StringJoiner words = new StringJoiner(", ");
        for (E constant : usual.getDeclaringClass().getEnumConstants()) {
            String word = constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
            if (word.equals(given)) {
                return constant;
            }
            words.add(word);
        }
        throw new IllegalArgumentException(option + " must be one of " + words + ", but is \"" + given + "\"");
    }
}
