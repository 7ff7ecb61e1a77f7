package org.qpblu.cli.run;

import java.util.List;
import java.util.function.Consumer;
import org.qpblu.Explanation;
import org.qpblu.cli.system.Terminal;

/** Puts an {@link Explanation} into lines of text. */
public final class Reasons {
    /** A list is cut off after so many lines. The JSON answer has all of it. */
    private static final int MOST_LINES = 50;

    private Reasons() {}

    /** Prints nothing for an empty explanation. */
    public static void print(Explanation explanation, Consumer<String> out) {
        list(
                explanation.isIrreducible()
                        ? "These bounds conflict, and without any one of them the rest can be met"
                        : "These bounds conflict, but not all were shown to be needed",
                explanation.conflict().stream().map(Object::toString).toList(),
                out);
        if (!explanation.conflict().isEmpty() && explanation.leastViolation().isEmpty()) {
            out.accept("");
            out.accept("The search for the point of least violation stopped without an answer.");
        }
        explanation
                .leastViolation()
                .ifPresent(point -> list(
                        Terminal.format(
                                "The point of least violation misses these rows, by %.9g in all", point.objective()),
                        explanation.violations().stream()
                                .map(miss -> Terminal.format("%s, by %.9g", miss.bound(), miss.amount()))
                                .toList(),
                        out));
        list(
                "The objective improves without end as these variables run away",
                explanation.runaways().stream()
                        .map(runaway -> Terminal.format("%s at the rate %+.9g", runaway.name(), runaway.rate()))
                        .toList(),
                out);
    }

    private static void list(String heading, List<String> lines, Consumer<String> out) {
        if (lines.isEmpty()) {
            return;
        }
        out.accept("");
        out.accept(heading + ":");
        lines.stream().limit(MOST_LINES).forEach(line -> out.accept("  " + line));
        if (lines.size() > MOST_LINES) {
            out.accept("  and " + (lines.size() - MOST_LINES) + " more, which a JSON answer lists");
        }
    }
}
