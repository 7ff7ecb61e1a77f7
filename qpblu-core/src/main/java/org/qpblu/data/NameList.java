package org.qpblu.data;

import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;

/** A list of names that never changes, so that a problem may keep it uncopied. It may make each name on demand. */
public abstract class NameList extends AbstractList<String> implements RandomAccess {
    /** For subclasses, which must be immutable. */
    protected NameList() {}

    /** Returns an immutable list of the same names. */
    public static List<String> copyOf(List<String> names) {
        return names instanceof NameList ? names : List.copyOf(names);
    }
}
