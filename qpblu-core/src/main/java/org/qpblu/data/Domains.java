package org.qpblu.data;

import java.util.BitSet;

/** The variables that are not continuous. The sets are never changed, and the binary ones are integer too. */
public record Domains(BitSet integer, BitSet binary, BitSet semi) {
    /** Those of a continuous problem. */
    public static final Domains NONE = new Domains(new BitSet(), new BitSet(), new BitSet());

    /** Whether there are none. */
    public boolean isEmpty() {
        return integer.isEmpty() && semi.isEmpty();
    }
}
