package org.qpblu.cli.options;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.qpblu.cli.system.Failures;
import org.qpblu.cli.system.UserException;
import org.qpblu.spi.Kernel;

/**
 * One {@code --kernel-option NAME=VALUE}.
 *
 * @param origin the option as typed, or its place in the options file, for messages
 */
public record OwnOption(String name, String value, String origin) {
    /** Those that are given, each with its last value. */
    public static List<OwnOption> of(Arguments arguments) {
        Map<String, OwnOption> byName = new LinkedHashMap<>();
        for (Arguments.Value given : arguments.values(Flag.KERNEL_OPTION)) {
            String[] parts = given.text().split("=", 2);
            if (parts.length < 2 || parts[0].isBlank()) {
                throw new UserException(given.origin() + " needs NAME=VALUE, not \"" + given.text() + "\"");
            }
            byName.put(parts[0].strip(), new OwnOption(parts[0].strip(), parts[1].strip(), given.origin()));
        }
        return List.copyOf(byName.values());
    }

    /** A copy of the arguments with just these options. */
    public static Arguments replaceAll(Arguments arguments, List<OwnOption> options) {
        return arguments.with(
                Flag.KERNEL_OPTION,
                options.stream()
                        .map(option -> new Arguments.Value(option.name + "=" + option.value, option.origin))
                        .toList());
    }

    /** Requires that at least one of the named kernels declares this option. */
    public void requireKnownTo(List<Kernel> kernels) {
        if (kernels.isEmpty()) {
            throw new UserException(origin + ": \"" + name + "\" needs --kernel with a kernel that has this option");
        }
        Set<String> known = new TreeSet<>();
        List<String> names = new ArrayList<>();
        for (Kernel kernel : kernels) {
            known.addAll(kernel.ownOptions().keySet());
            names.add(kernel.name());
        }
        if (!known.contains(name)) {
            throw new UserException(origin + ": \"" + name + "\" is no option of " + String.join(" or ", names)
                    + Failures.suggestion(name, List.copyOf(known)) + "; see \"qpblu kernels\"");
        }
    }
}
