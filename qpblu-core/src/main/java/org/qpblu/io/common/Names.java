package org.qpblu.io.common;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.qpblu.io.text.BadInputException;
import org.qpblu.io.text.Diagnostics;
import org.qpblu.io.text.Encoding;
import org.qpblu.io.text.Line;
import org.qpblu.io.text.SizeLimits;

/**
 * Numbers names in the order of their arrival, and finds them from bytes without making strings. On the largest public
 * files, a map of strings costs a fresh JVM up to a quarter more time and half as much memory again.
 *
 * <p>A name has a key. Up to eight bytes are their own key, with the last in the lowest place. A longer name is kept in
 * a pool, and its key is a hash whose lowest byte is zero, which the last byte of a name never is.
 */
public final class Names {
    private static final int POOL_BYTES = 1 << 30;

    private final Diagnostics diagnostics;
    /** Random, so that no file makes every name collide. The numbering does not depend on it. */
    private final long multiplier = ThreadLocalRandom.current().nextLong() | 1;

    private long[] keys = new long[64];
    private byte[] pool = {};
    /** Where each name begins in the pool. */
    private int[] starts = new int[65];
    /** The number plus one of the latest name with each hash, or 0. */
    private int[] heads = new int[128];
    /** The number plus one of the name before each with the same hash, or 0. */
    private int[] links = new int[64];
    /** Leaves of a product as many top bits as index the heads. */
    private int shift = Long.SIZE - 7;

    private int size;
    private final Map<Integer, Integer> beyondAscii = new LinkedHashMap<>();

    public Names(Diagnostics diagnostics) {
        this.diagnostics = diagnostics;
    }

    int size() {
        return size;
    }

    private long key(byte[] text, int from, int to) {
        long factor = to - from <= Long.BYTES ? 1 << 8 : multiplier;
        long key = 0;
        for (int k = from; k < to; k++) {
            key = key * factor + (text[k] & 0xff);
        }
        return to - from <= Long.BYTES ? key : (key ^ key >>> 32) << 8;
    }

    /** Returns the number of the name in a field, or -1. */
    public int find(Line line, int field) {
        int from = line.start(field);
        int to = line.end(field);
        return find(key(line.bytes(), from, to), line.bytes(), from, to);
    }

    /** Returns the number of a name that the file has in UTF-8, or -1. */
    int find(String name) {
        byte[] bytes = name.getBytes(StandardCharsets.UTF_8);
        return find(key(bytes, 0, bytes.length), bytes, 0, bytes.length);
    }

    private int find(long key, byte[] text, int from, int to) {
        int index = heads[hash(key)] - 1;
        while (index >= 0 && !isAt(index, key, text, from, to)) {
            index = links[index] - 1;
        }
        return index;
    }

    /** Tells whether the name with this number is the given text. */
    private boolean isAt(int index, long key, byte[] text, int from, int to) {
        return keys[index] == key
                && ((byte) key != 0 || Arrays.equals(pool, starts[index], starts[index + 1], text, from, to));
    }

    /** Returns the number of the name in a range of the line's bytes, and adds it if it is new. */
    public int findOrAdd(Line line, int from, int to) throws BadInputException {
        long key = key(line.bytes(), from, to);
        int index = find(key, line.bytes(), from, to);
        return index >= 0 ? index : add(key, line.bytes(), from, to, line.number());
    }

    /** Adds a name that is not here yet, and returns its number. */
    private int add(long key, byte[] text, int from, int to, int line) throws BadInputException {
        if (size == keys.length) {
            grow(line);
        }
        starts[size + 1] = (byte) key != 0 ? starts[size] : store(text, from, to, line);
        keys[size] = key;
        link(size);
        if (!Encoding.isAscii(text, from, to)) {
            beyondAscii.put(size, line);
        }
        return size++;
    }

    /** Returns the number of each name that is not all ASCII, and the line on which it first appears. */
    Map<Integer, Integer> beyondAscii() {
        return beyondAscii;
    }

    public String get(int index) {
        return PackedNames.decode(keys, pool, starts, index);
    }

    public String quoted(int index) {
        return Diagnostics.quote(get(index));
    }

    /** Returns all names, once no more are added. */
    List<String> toList() {
        return new PackedNames(keys, pool, starts, null, size);
    }

    /** Returns the names with these numbers, once no more are added. */
    public List<String> toList(int[] numbers) {
        return new PackedNames(keys, pool, starts, numbers, numbers.length);
    }

    /** Returns a question that offers a name which differs by one slip or in case only; else nothing. */
    public String suggestion(String unknown) {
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

    /** Copies a long name to the pool, and returns where it ends. */
    private int store(byte[] text, int from, int to, int line) throws BadInputException {
        if (to - from > SizeLimits.NAME_BYTES) {
            throw diagnostics.error(
                    line, "a name has more than " + SizeLimits.NAME_BYTES + " bytes, which is the limit");
        }
        int end = starts[size] + to - from;
        if (end > POOL_BYTES) {
            throw diagnostics.error(line, "the names take more than 1 GiB, which is the limit");
        }
        if (end > pool.length) {
            pool = Arrays.copyOf(pool, end + end / 2);
        }
        System.arraycopy(text, from, pool, starts[size], to - from);
        return end;
    }

    private void grow(int line) throws BadInputException {
        if (size == SizeLimits.DIMENSION) {
            throw diagnostics.error(line, "there are more than " + SizeLimits.DIMENSION + " names, which is the limit");
        }
        int capacity = Math.min(2 * size, SizeLimits.DIMENSION);
        keys = Arrays.copyOf(keys, capacity);
        starts = Arrays.copyOf(starts, capacity + 1);
        links = new int[capacity];
        heads = new int[2 * heads.length];
        shift--;
        for (int index = 0; index < size; index++) {
            link(index);
        }
    }

    /** One product would leave names that count upward in a regular pattern, which some multipliers bunch. */
    private int hash(long key) {
        long product = key * multiplier;
        return (int) ((product ^ product >>> 32) * 0x9e3779b97f4a7c15L >>> shift);
    }

    private void link(int index) {
        int hash = hash(keys[index]);
        links[index] = heads[hash];
        heads[hash] = index + 1;
    }
}
