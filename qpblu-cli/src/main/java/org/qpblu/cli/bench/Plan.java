package org.qpblu.cli.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.qpblu.cli.options.Arguments;
import org.qpblu.cli.options.Flag;
import org.qpblu.cli.options.OwnOption;
import org.qpblu.cli.options.SolverOptions;
import org.qpblu.cli.report.Run.Instance;
import org.qpblu.cli.run.Job;
import org.qpblu.cli.run.Shift;
import org.qpblu.spi.Kernel;

/** Expands the operands and the lists in the options into what is to be run. All of it is checked before any run. */
final class Plan {
    /** Runs are comparable only if they share these, but for the last, whose lists depend on the kernel. */
    private static final List<Flag> SHARED = List.of(
            Flag.TOLERANCE,
            Flag.TIME_LIMIT,
            Flag.KERNEL_JAR,
            Flag.PROFILE,
            Flag.CONVEXIFY,
            Flag.ASSUME_CONVEX,
            Flag.KERNEL_OPTION);

    private Plan() {}

    /** Every problem or sequence with every shift. */
    static List<Task> tasks(Arguments arguments) throws IOException {
        List<String> shifts = arguments.has(Flag.ADD_HESSIAN) ? list(arguments, Flag.ADD_HESSIAN) : List.of("0");
        shifts.forEach(shift -> arguments.with(Flag.ADD_HESSIAN, shift).number(Flag.ADD_HESSIAN, 0));
        List<Path> files = Operands.expand(arguments.operands(), arguments.isOn(Flag.SEQUENCES));
        Map<String, Integer> uses = new HashMap<>();
        files.forEach(file -> uses.merge(Operands.name(file), 1, Integer::sum));
        List<Task> tasks = new ArrayList<>();
        for (Path file : files) {
            String name = uses.getOrDefault(Operands.name(file), 0) == 1 ? Operands.name(file) : file.toString();
            shifts.forEach(shift -> tasks.add(new Task(new Instance(name, shift), file)));
        }
        return tasks;
    }

    /** Every combination of the listed values, by a name that shows the options in which they differ. */
    static Map<String, Arguments> configurations(Arguments arguments) throws IOException {
        Map<String, Arguments> combinations = new LinkedHashMap<>(Map.of("", arguments));
        List<Flag> flags = new ArrayList<>(SolverOptions.flags());
        flags.removeAll(SHARED);
        flags.add(Flag.START);
        flags.sort(Comparator.comparing(flag -> flag != Flag.KERNEL));
        for (Flag flag : flags) {
            List<String> values = list(arguments, flag);
            if (values.isEmpty()) {
                continue;
            }
            Map<String, Arguments> longer = new LinkedHashMap<>();
            combinations.forEach((name, partial) -> {
                for (String value : values) {
                    String part = flag == Flag.KERNEL ? value : values.size() > 1 ? flag.key() + "=" + value : "";
                    longer.put((name + " " + part).strip(), partial.with(flag, value));
                }
            });
            combinations = longer;
        }
        combinations = withOwnOptions(combinations, OwnOption.of(arguments));
        for (Arguments combination : combinations.values()) {
            SolverOptions.settings(combination);
            requireSoundStart(combination);
        }
        Arguments unnamed = combinations.get("");
        return unnamed == null ? combinations : Map.of("qpblu", unnamed);
    }

    /** Each option multiplies only the combinations whose kernel declares it. */
    private static Map<String, Arguments> withOwnOptions(Map<String, Arguments> plain, List<OwnOption> options)
            throws IOException {
        Map<String, Arguments> all = new LinkedHashMap<>();
        List<Kernel> kernels = new ArrayList<>();
        for (Map.Entry<String, Arguments> entry : plain.entrySet()) {
            Arguments bare = OwnOption.replaceAll(entry.getValue(), List.of());
            Optional<Kernel> kernel = SolverOptions.settings(bare).kernel();
            kernel.filter(one ->
                            kernels.stream().noneMatch(other -> other.name().equals(one.name())))
                    .ifPresent(kernels::add);
            Map<String, Arguments> combinations = Map.of(entry.getKey(), bare);
            for (OwnOption option : options) {
                if (kernel.isPresent() && kernel.get().ownOptions().containsKey(option.name())) {
                    combinations = withEachValue(combinations, option);
                }
            }
            all.putAll(combinations);
        }
        options.forEach(option -> option.requireKnownTo(kernels));
        return all;
    }

    private static Map<String, Arguments> withEachValue(Map<String, Arguments> combinations, OwnOption option) {
        List<String> values = list(List.of(option.value()));
        Map<String, Arguments> longer = new LinkedHashMap<>();
        combinations.forEach((name, partial) -> {
            for (String value : values) {
                List<OwnOption> own = new ArrayList<>(OwnOption.of(partial));
                own.add(new OwnOption(option.name(), value, option.origin()));
                String part = values.size() > 1 ? " " + option.name() + "=" + value : "";
                longer.put(name + part, OwnOption.replaceAll(partial, own));
            }
        });
        return longer;
    }

    private static void requireSoundStart(Arguments combination) {
        Job.Start start = combination.choice(Flag.START, Job.Start.HOT);
        if (combination.has(Flag.SHIFT)) {
            Shift.parse(combination, start);
        }
    }

    private static List<String> list(Arguments arguments, Flag flag) {
        return list(arguments.texts(flag));
    }

    private static List<String> list(List<String> texts) {
        return texts.stream()
                .flatMap(text -> Arrays.stream(text.split(",", -1)))
                .map(String::strip)
                .distinct()
                .toList();
    }
}
