package org.qpblu.spi;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;

/** Finds kernels by name. */
public final class Kernels {
    private static final List<Kernel> INSTALLED = visibleTo(Kernels.class.getClassLoader());

    private Kernels() {}

    /** The kernels on this library's class path or module path, whether or not they can run here. */
    public static List<Kernel> installed() {
        return INSTALLED;
    }

    /** The kernels that a class loader can see. */
    public static List<Kernel> visibleTo(ClassLoader loader) {
        List<Kernel> kernels = new ArrayList<>();
        for (Kernel kernel : ServiceLoader.load(Kernel.class, loader)) {
            kernels.add(kernel);
        }
        return List.copyOf(kernels);
    }

    /**
     * The installed kernel of this name.
     *
     * @throws IllegalArgumentException if there is none, or it cannot run here; the message says what to do
     */
    public static Kernel named(String name) {
        return named(name, INSTALLED);
    }

    /** Like {@link #named(String)}, among the given kernels. */
    public static Kernel named(String name, List<Kernel> kernels) {
        for (Kernel kernel : kernels) {
            if (kernel.name().equals(name)) {
                Optional<String> obstacle = kernel.obstacle();
                if (obstacle.isPresent()) {
                    throw new IllegalArgumentException("kernel \"" + name + "\" " + obstacle.get());
                }
                return kernel;
            }
        }
        List<String> names = kernels.stream().map(Kernel::name).sorted().toList();
        throw new IllegalArgumentException(
                "there is no kernel \"" + name + "\"; the kernels are " + String.join(", ", names));
    }
}
