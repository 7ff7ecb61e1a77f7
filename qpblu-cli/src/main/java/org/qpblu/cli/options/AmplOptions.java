package org.qpblu.cli.options;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.qpblu.cli.system.Failures;
import org.qpblu.cli.system.UserException;

/** Reads options as AMPL and Pyomo pass them: the command line's names with underscores, as {@code key=value}. */
public final class AmplOptions {
    /** The variable of the environment that holds options. */
    public static final String VARIABLE = "qpblu_options";

    /** Names that users know from other solvers. */
    private static final Map<String, Flag> ALIASES = Map.of(
            "hessian", Flag.CURVATURE,
            "tol", Flag.TOLERANCE,
            "max_iter", Flag.ITERATION_LIMIT,
            "timelim", Flag.TIME_LIMIT);

    private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|'([^']*)'|=|[^\\s\\h=]+");

    private Arguments arguments;
    private final Set<Flag> flags;

    private AmplOptions(Set<Flag> flags) throws IOException {
        this.flags = flags;
        arguments = Arguments.parse("-AMPL", flags, List.of());
    }

    /** Parses the text of {@link #VARIABLE} and then the words after {@code -AMPL}, which override it. */
    public static Arguments parse(Set<Flag> flags, String environment, List<String> words) throws IOException {
        AmplOptions options = new AmplOptions(flags);
        List<String> given = new ArrayList<>();
        for (Matcher word = WORD.matcher(environment); word.find(); ) {
            given.add(word.group(1) != null ? word.group(1) : word.group(2) != null ? word.group(2) : word.group());
        }
        options.read(given);
        given.clear();
        for (String word : words) {
            String[] parts = word.split("=", 2);
            given.addAll(parts.length == 2 && !parts[0].isEmpty() ? List.of(parts[0], "=", parts[1]) : List.of(word));
        }
        options.read(given);
        return options.arguments;
    }

    /** The equals sign is optional, and a switch needs no value. */
    private void read(List<String> words) {
        int k = 0;
        while (k < words.size()) {
            String key = words.get(k++).toLowerCase(Locale.ROOT).replace('-', '_');
            boolean assigned = k < words.size() && words.get(k).equals("=");
            k += assigned ? 1 : 0;
            boolean general = key.equals("outlev") || key.equals("wantsol");
            boolean valued = general || flag(key).takesValue() || assigned;
            if (valued && k == words.size()) {
                throw new UserException("the option " + key + " needs a value");
            }
            String value = valued ? words.get(k++) : "on";
            if (!general) {
                set(flag(key), value, key);
            } else if (key.equals("outlev")) {
                set(Flag.QUIET, value.equals("0") ? "on" : "off", key);
            }
        }
    }

    private void set(Flag flag, String value, String key) {
        List<Arguments.Value> values = new ArrayList<>(flag == Flag.KERNEL_OPTION ? arguments.values(flag) : List.of());
        values.add(new Arguments.Value(value, "the option " + key));
        arguments = arguments.with(flag, values);
    }

    private Flag flag(String key) {
        List<String> known = new ArrayList<>(ALIASES.keySet().stream().sorted().toList());
        for (Flag flag : flags) {
            String name = flag.key().replace('-', '_');
            if (name.equals(key) || flag == ALIASES.get(key)) {
                return flag;
            }
            known.add(name);
        }
        throw new UserException("there is no option \"" + key + "\"" + Failures.suggestion(key, known)
                + "; see the solver options of \"qpblu solve --help\"");
    }
}
