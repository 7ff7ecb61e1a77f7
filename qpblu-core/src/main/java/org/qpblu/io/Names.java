package org.qpblu.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/** Numbers names in the order of their arrival, and finds them from bytes without making strings. */
final class Names {
    /** Random, so that no file makes every name collide. The numbering does not depend on it. */
    private final long multiplier = ThreadLocalRandom.current().nextLong() | 1;

    private byte[] pool = new byte[1024];
    private int[] starts = new int[64];
    /** Open addressing; a slot holds the hash in its high half and the number plus one in its low half. */
    private long[] slots = new long[128];

    private int size;

    int size() {
        return size;
    }

    /** Returns the number of the name in a field, or -1. */
    int find(Line line, int field) {
        return find(line.bytes(), line.start(field), line.end(field));
    }

    int find(byte[] text, int from, int to) {
        int hash = hash(text, from, to);
        int mask = slots.length - 1;
        for (int s = hash & mask; slots[s] != 0; s = (s + 1) & mask) {
            if ((int) (slots[s] >>> 32) == hash && isAt((int) slots[s] - 1, text, from, to)) {
                return (int) slots[s] - 1;
            }
        }
        return -1;
    }

    /** Tells whether the name with this number is the given text. */
    boolean isAt(int index, byte[] text, int from, int to) {
        int shift = starts[index] - from;
        if (starts[index + 1] - shift != to) {
            return false;
        }
        for (int k = from; k < to; k++) {
            if (pool[k + shift] != text[k]) {
                return false;
            }
        }
        return true;
    }

    /** Adds a name that is not here yet, from a range of the line's bytes, and returns its number. */
    int add(Line line, int from, int to) throws FileFormatException {
        if (to - from > Limits.NAME_BYTES) {
            throw line.error("a name has more than " + Limits.NAME_BYTES + " bytes, which is the limit");
        }
        int end = starts[size] + to - from;
        if (size == Limits.DIMENSION || end > 1 << 30) {
            throw line.error("there are more than " + Limits.DIMENSION + " names or 1 GiB of them, which is the limit");
        }
        if (end > pool.length) {
            pool = Arrays.copyOf(pool, end + end / 2);
        }
        if (size + 1 == starts.length) {
            grow();
        }
        System.arraycopy(line.bytes(), from, pool, starts[size], to - from);
        starts[++size] = end;
        insert((long) hash(line.bytes(), from, to) << 32 | size);
        return size - 1;
    }

    String get(int index) {
        return Encoding.decode(pool, starts[index], starts[index + 1]);
    }

    String quoted(int index) {
        return Diagnostics.quote(get(index));
    }

    List<String> toList() {
        List<String> names = new ArrayList<>(size);
        for (int k = 0; k < size; k++) {
            names.add(get(k));
        }
        return names;
    }

    /** Returns a question that offers a name which differs by one slip or in case only; else nothing. */
    String suggestion(String unknown) {
        for (int k = 0; k < size; k++) {
            if (isNear(get(k), unknown)) {
                return " (did you mean " + quoted(k) + "?)";
            }
        }
        return "";
    }

    private static boolean isNear(String a, String b) {
        int shorter = Math.min(a.length(), b.length());
        int head = 0;
        while (head < shorter && a.charAt(head) == b.charAt(head)) {
            head++;
        }
        int tail = 0;
        while (head + tail < shorter && a.charAt(a.length() - 1 - tail) == b.charAt(b.length() - 1 - tail)) {
            tail++;
        }
        int differing = Math.max(a.length(), b.length()) - head - tail;
        boolean swapped = differing == 2
                && a.length() == b.length()
                && a.charAt(head) == b.charAt(head + 1)
                && a.charAt(head + 1) == b.charAt(head);
        return a.equalsIgnoreCase(b) || (shorter > 1 && (differing <= 1 || swapped));
    }

    private void grow() {
        starts = Arrays.copyOf(starts, 2 * starts.length);
        long[] old = slots;
        slots = new long[2 * old.length];
        for (long entry : old) {
            if (entry != 0) {
                insert(entry);
            }
        }
    }

    private void insert(long entry) {
        int mask = slots.length - 1;
        int s = (int) (entry >>> 32) & mask;
        while (slots[s] != 0) {
            s = (s + 1) & mask;
        }
        slots[s] = entry;
    }

    private int hash(byte[] text, int from, int to) {
        long hash = 0;
        for (int k = from; k < to; k++) {
            hash = (hash + text[k]) * multiplier;
        }
        return (int) ((hash ^ hash >>> 32) * 0x9e3779b97f4a7c15L >>> 32);
    }
}
