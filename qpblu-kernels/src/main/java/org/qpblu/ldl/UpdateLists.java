package org.qpblu.ldl;

import org.qpblu.arrays.Room;

/** For each block of columns of L, the earlier blocks that have rows in it, in increasing order. */
final class UpdateLists {
    int[] starts = Room.NO_INTS;
    int[] sources = Room.NO_INTS;

    /** The rows that lie in the target have the places from {@code lows} up to {@code highs} in the source's list. */
    int[] lows = Room.NO_INTS;

    int[] highs = Room.NO_INTS;

    /**
     * Block s has {@code lengths[s]} rows below it, listed in {@code rows} from {@code lists[s]} on, the last to be
     * eliminated first.
     */
    void build(int count, int[] rows, int[] lists, int[] lengths, int[] blockOf) {
        starts = Room.filled(starts, count + 2, 0);
        for (int s = 0; s < count; s++) {
            int previous = -1;
            for (int p = lists[s], end = p + lengths[s]; p < end; p++) {
                int target = blockOf[rows[p]];
                starts[target + 2] += target != previous ? 1 : 0;
                previous = target;
            }
        }
        for (int s = 0; s < count; s++) {
            starts[s + 2] += starts[s + 1];
        }
        sources = Room.atLeast(sources, starts[count + 1]);
        lows = Room.atLeast(lows, starts[count + 1]);
        highs = Room.atLeast(highs, starts[count + 1]);
        for (int s = 0; s < count; s++) {
            int previous = -1;
            int at = 0;
            for (int i = 0; i < lengths[s]; i++) {
                int target = blockOf[rows[lists[s] + i]];
                if (target != previous) {
                    at = starts[target + 1]++;
                    sources[at] = s;
                    lows[at] = i;
                    previous = target;
                }
                highs[at] = i + 1;
            }
        }
    }

    /** Removes the sources before {@code first} from the lists of so many blocks. */
    void dropSourcesBelow(int first, int count) {
        int kept = 0;
        for (int s = 0, u = 0; s < count; s++) {
            for (; u < starts[s + 1]; u++) {
                sources[kept] = sources[u];
                lows[kept] = lows[u];
                highs[kept] = highs[u];
                kept += sources[u] >= first ? 1 : 0;
            }
            starts[s + 1] = kept;
        }
    }
}
