package org.qpblu.cli.options;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.MissingArgumentException;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;
import org.apache.commons.cli.UnrecognizedOptionException;
import org.qpblu.cli.system.Failures;
import org.qpblu.cli.system.UserException;

/** The operands and options of one command. The command line overrides the options file, and the last value wins. */
public final class Arguments {
    /**
     * One value of an option.
     *
     * @param origin the option as typed, or its place in the options file, for messages
     */
    record Value(String text, String origin) {}

    private final List<String> operands;
    private final Map<Flag, List<Value>> values;

    private Arguments(List<String> operands, Map<Flag, List<Value>> values) {
        this.operands = operands;
        this.values = values;
    }

    /** Parses the words after the name of a command that takes these options. */
    public static Arguments parse(String command, Set<Flag> flags, List<String> words) throws IOException {
        CommandLine line = split(command, flags, words);
        Map<Flag, List<Value>> values = new EnumMap<>(Flag.class);
        for (Option option : line.getOptions()) {
            Flag flag = Flag.withKey(option.getLongOpt()).orElseThrow();
            values.computeIfAbsent(flag, unused -> new ArrayList<>())
                    .add(new Value(option.hasArg() ? option.getValue() : "on", flag.dashed()));
        }
        int typedKernelOptions =
                values.getOrDefault(Flag.KERNEL_OPTION, List.of()).size();
        for (Value file : values.getOrDefault(Flag.OPTIONS, List.of())) {
            OptionsFile.read(Path.of(file.text())).forEach((flag, given) -> {
                if (flags.contains(flag) && flag == Flag.KERNEL_OPTION) {
                    // Each is an option of its own, so they add up, and those of the command line stay last.
                    List<Value> all = values.computeIfAbsent(flag, unused -> new ArrayList<>());
                    all.addAll(all.size() - typedKernelOptions, given);
                } else if (flags.contains(flag) && !line.hasOption(flag.key())) {
                    values.put(flag, given);
                }
            });
        }
        return new Arguments(List.copyOf(line.getArgList()), values);
    }

    /** A copy in which an option has just this value. */
    public Arguments with(Flag flag, String text) {
        return with(flag, List.of(new Value(text, has(flag) ? last(flag).origin() : flag.dashed())));
    }

    /** A copy in which an option has just these values, or is not given if there are none. */
    Arguments with(Flag flag, List<Value> given) {
        Map<Flag, List<Value>> changed = new EnumMap<>(values);
        changed.compute(flag, (unused, old) -> given.isEmpty() ? null : given);
        return new Arguments(operands, changed);
    }

    /** A copy without an option that does not apply. An options file may hold it for another use, but not the words. */
    public Arguments without(Flag flag, String reason) {
        if (has(flag) && last(flag).origin().equals(flag.dashed())) {
            throw new UserException(flag.dashed() + " " + reason);
        }
        return with(flag, List.of());
    }

    List<Value> values(Flag flag) {
        return values.getOrDefault(flag, List.of());
    }

    /** Command-line words that repeat what was given for these options. */
    public List<String> words(Collection<Flag> flags) {
        List<String> words = new ArrayList<>();
        for (Flag flag : flags) {
            if (flag.takesValue()) {
                texts(flag).forEach(text -> words.addAll(List.of(flag.dashed(), text)));
            } else if (isOn(flag)) {
                words.add(flag.dashed());
            }
        }
        return words;
    }

    /** The words that are not options. */
    public List<String> operands() {
        return operands;
    }

    /** Whether the option was given. */
    public boolean has(Flag flag) {
        return values.containsKey(flag);
    }

    /** All the values of an option that may be repeated. */
    public List<String> texts(Flag flag) {
        List<String> texts = new ArrayList<>();
        for (Value value : values(flag)) {
            texts.add(value.text());
        }
        return texts;
    }

    /** The value of an option. */
    public String text(Flag flag, String absent) {
        return has(flag) ? last(flag).text() : absent;
    }

    /** The file or folder that an option names. */
    public Optional<Path> path(Flag flag) {
        if (has(flag) && last(flag).text().isEmpty()) {
            throw refusal(flag, "a name");
        }
        return has(flag) ? Optional.of(Path.of(last(flag).text())) : Optional.empty();
    }

    /** Whether a switch is given and on. */
    public boolean isOn(Flag flag) {
        return switch (text(flag, "off").toLowerCase(Locale.ROOT)) {
            case "on", "true", "yes", "1" -> true;
            case "off", "false", "no", "0" -> false;
            default -> throw refusal(flag, "on or off");
        };
    }

    /** The finite value of an option. */
    public double number(Flag flag, double absent) {
        double value = has(flag) ? decimal(flag).doubleValue() : absent;
        if (has(flag) && Double.isInfinite(value)) {
            throw refusal(flag, "a finite number");
        }
        return value;
    }

    /** The value of an option that is a duration. */
    public double seconds(Flag flag, double absent) {
        double value = number(flag, absent);
        if (value < 0) {
            throw refusal(flag, "a number of seconds that is not negative");
        }
        return value;
    }

    /** The value of a given option that counts something. */
    public long count(Flag flag, long most) {
        BigDecimal value = decimal(flag);
        double rough = value.doubleValue();
        if (rough < 0 || rough != Math.rint(rough) || value.compareTo(BigDecimal.valueOf(most)) > 0) {
            throw refusal(flag, "a whole number from 0 to " + most);
        }
        return (long) rough;
    }

    /** The constant that an option names. */
    public <E extends Enum<E>> E choice(Flag flag, E absent) {
        if (!has(flag)) {
            return absent;
        }
        List<String> names = new ArrayList<>();
        for (E constant : absent.getDeclaringClass().getEnumConstants()) {
            if (Flag.spelling(constant).equalsIgnoreCase(last(flag).text())) {
                return constant;
            }
            names.add(Flag.spelling(constant));
        }
        throw refusal(flag, "one of " + String.join(", ", names));
    }

    /** An error that names the option and says what it needs. */
    public UserException refusal(Flag flag, String need) {
        return new UserException(
                last(flag).origin() + " needs " + need + ", not \"" + last(flag).text() + "\"");
    }

    /** An error for a value that the library refused. */
    UserException refusal(Flag flag, IllegalArgumentException cause) {
        return new UserException(last(flag).origin() + ": " + cause.getMessage(), cause);
    }

    private BigDecimal decimal(Flag flag) {
        try {
            return new BigDecimal(last(flag).text().strip());
        } catch (NumberFormatException e) {
            throw refusal(flag, "a number");
        }
    }

    private Value last(Flag flag) {
        List<Value> given = values(flag);
        return given.get(given.size() - 1);
    }

    private static CommandLine split(String command, Set<Flag> flags, List<String> words) {
        Options options = new Options();
        List<String> known = new ArrayList<>();
        for (Flag flag : flags) {
            options.addOption(new Option(flag == Flag.HELP ? "h" : null, flag.key(), flag.takesValue(), ""));
            known.add(flag.dashed());
        }
        try {
            return DefaultParser.builder()
                    .setAllowPartialMatching(false)
                    .setStripLeadingAndTrailingQuotes(false)
                    .get()
                    .parse(options, words.toArray(new String[0]));
        } catch (UnrecognizedOptionException e) {
            String typed = e.getOption().split("=", 2)[0];
            if (known.contains(typed)) {
                throw new UserException(typed + " takes no value", e);
            }
            throw new UserException(
                    command + " has no option " + typed + Failures.suggestion(typed, known) + "; see \"qpblu " + command
                            + " --help\"",
                    e);
        } catch (MissingArgumentException e) {
            Flag flag = Flag.withKey(e.getOption().getLongOpt()).orElseThrow();
            throw new UserException("a value is missing: " + flag.synopsis(), e);
        } catch (ParseException e) {
            throw new UserException(String.valueOf(e.getMessage()), e);
        }
    }
}
