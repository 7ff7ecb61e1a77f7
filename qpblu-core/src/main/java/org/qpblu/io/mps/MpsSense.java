package org.qpblu.io.mps;

import java.util.List;
import java.util.Locale;
import org.qpblu.io.text.BadInputException;
import org.qpblu.io.text.Characters;
import org.qpblu.io.text.Diagnostics;
import org.qpblu.io.text.Line;

/** Whether an MPS file maximizes: by its OBJSENSE or, without one, by the comment in which PuLP gives the sense. */
public final class MpsSense {
    private boolean stated;
    private boolean maximize;
    /** The line of the comment that asks for a maximum, or 0. */
    private int commentLine;

    /** Reads the value of OBJSENSE, which starts at this field. */
    void read(Line line, int field) throws BadInputException {
        String word = line.rest(field).toUpperCase(Locale.ROOT);
        if (!isForm(word, "MAX") && !isForm(word, "MIN")) {
            throw line.error("OBJSENSE is " + Diagnostics.quote(line.rest(field)) + ", but must be MIN or MAX");
        }
        stated = true;
        maximize = isForm(word, "MAX");
    }

    /** Looks at a comment line, which may be {@code *SENSE:Maximize}. */
    public void readComment(Line line) {
        String text = Characters.visible(line.rest(0)).toUpperCase(Locale.ROOT);
        if (isForm(text, "*SENSE:MAX")) {
            commentLine = line.number();
        } else if (isForm(text, "*SENSE:MIN")) {
            commentLine = 0;
        }
    }

    /** Returns the sense once the whole file is read. */
    boolean isMaximization(Diagnostics diagnostics) {
        if (stated || commentLine == 0) {
            return maximize;
        }
        diagnostics.warn(
                commentLine,
                "only this comment gives the sense; the objective is maximized, but other solvers minimize it"
                        + " unless OBJSENSE is added");
        return true;
    }

    private static boolean isForm(String text, String stem) {
        return List.of(stem, stem + "IMIZE", stem + "IMISE").contains(text);
    }
}
