package org.qpblu.cli.options;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.qpblu.cli.system.Failures;
import org.qpblu.cli.system.InputFiles;
import org.qpblu.cli.system.UserException;

/** Reads lines of {@code name = value}, with the names of the command line. A {@code #} starts a comment. */
final class OptionsFile {
    private static final String VERSION = "1";

    /** A name; then a value, in quotes or up to a comment. */
    private static final Pattern LINE =
            Pattern.compile("-{0,2}([\\w-]+)\\h*+[=:]?+\\h*+(?:\"([^\"]*)\"|(.*?))\\h*(?:(?<=\\h)#.*)?");

    private OptionsFile() {}

    static Map<Flag, List<Arguments.Value>> read(Path file) throws IOException {
        Map<Flag, List<Arguments.Value>> values = new EnumMap<>(Flag.class);
        List<String> lines = InputFiles.text(file).lines().toList();
        for (int k = 0; k < lines.size(); k++) {
            String line = lines.get(k).replace('\u00A0', ' ').strip();
            if (line.isEmpty() || line.startsWith("#")) {
                continue;
            }
            String place = file + ":" + (k + 1) + ": ";
            Matcher parts = LINE.matcher(line);
            if (!parts.matches()) {
                throw new UserException(place + "expected \"name = value\"");
            }
            String key = parts.group(1).toLowerCase(Locale.ROOT).replace('_', '-');
            String text = parts.group(2) != null ? parts.group(2) : parts.group(3);
            if (key.equals("version")) {
                if (!text.equals(VERSION)) {
                    throw new UserException(place + "this is version " + text + ", but only " + VERSION + " is known");
                }
                continue;
            }
            Flag flag = flag(key, place);
            if (text.isEmpty() && flag.takesValue()) {
                throw new UserException(place + key + " needs a value");
            }
            values.computeIfAbsent(flag, unused -> new ArrayList<>())
                    .add(new Arguments.Value(text.isEmpty() ? "on" : text, place + key));
        }
        return values;
    }

    private static Flag flag(String key, String place) {
        Flag flag = Flag.withKey(key).orElseThrow(() -> {
            List<String> keys = Arrays.stream(Flag.values()).map(Flag::key).toList();
            return new UserException(place + "there is no option \"" + key + "\"" + Failures.suggestion(key, keys));
        });
        if (flag == Flag.OPTIONS || flag == Flag.HELP) {
            throw new UserException(place + flag.dashed() + " belongs on the command line");
        }
        return flag;
    }
}
