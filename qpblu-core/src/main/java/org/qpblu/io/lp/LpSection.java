package org.qpblu.io.lp;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qpblu.io.text.Line;

/** The sections of an LP file and their keywords. A keyword comes before any that it starts with. */
public enum LpSection {
    MULTIPLE_OBJECTIVES("multiple objectives", "minimize multi-objectives,maximize multi-objectives"),
    GENERAL_CONSTRAINTS("general constraints", "general constraints,general constraint,gencons"),
    MINIMIZE("", "minimize,minimise,minimum,min"),
    MAXIMIZE("", "maximize,maximise,maximum,max"),
    CONSTRAINTS("", "subject to,such that,st,s.t.,st."),
    BOUNDS("", "bounds,bound"),
    GENERALS("", "generals,general,gen,integers,integer"),
    BINARIES("", "binaries,binary,bin"),
    SEMI_CONTINUOUS("", "semi-continuous,semis,semi"),
    SOS("special ordered sets (SOS)", "sos"),
    PIECEWISE("piecewise-linear functions", "pwlobj,pwl"),
    LAZY("lazy constraints", "lazy constraints"),
    CUTS("user cuts", "user cuts"),
    END("", "end");

    private static final LpSection[] ALL = values();

    /** What the section holds if that is not supported, else nothing. */
    final String unsupported;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> keywords;

    /** A keyword of a section, and the position after it. */
    record Match(LpSection section, int end) {}

    LpSection(String unsupported, String keywords) {
        this.unsupported = unsupported;
        this.keywords = List.of(keywords.split(",", -1));
    }

    /** Returns the keyword that starts a range of bytes and is followed by a blank or by nothing. */
    public static @Nullable Match match(byte[] text, int from, int to) {
        for (LpSection section : ALL) {
            for (String keyword : section.keywords) {
                int end = endOf(keyword, text, from, to);
                if (end >= 0) {
                    return new Match(section, end);
                }
            }
        }
        return null;
    }

    private static int endOf(String keyword, byte[] text, int from, int to) {
        int k = from;
        for (int c = 0; c < keyword.length(); c++) {
            if (k == to || keyword.charAt(c) != (Line.isBlank(text[k]) ? ' ' : Character.toLowerCase(text[k]))) {
                return -1;
            }
            k = keyword.charAt(c) == ' ' ? Line.skipBlanks(text, k, to) : k + 1;
        }
        return k == to || Line.isBlank(text[k]) ? k : -1;
    }
}
