package org.qpblu.large;

import org.jspecify.annotations.Nullable;
import org.qpblu.control.Limits;
import org.qpblu.control.WorkCounter;
import org.qpblu.data.UserData;
import org.qpblu.solve.Shortcut;

/** Recognizes the large dense problems that have a shortcut. */
public final class Shortcuts {
    private Shortcuts() {}

    /** See {@link Shortcut.Finder}. */
    public static @Nullable Shortcut find(UserData data, boolean cold, WorkCounter counter, Limits limits) {
        if (cold && BlockMethod.suits(data)) {
            return new BlockMethod(data, counter, limits);
        }
        FitRows fit = FitRows.of(data);
        return fit == null ? null : new GramMethod(data, fit, counter, limits);
    }
}
