package org.qpblu.io.common;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.qpblu.data.NameList;
import org.qpblu.io.text.Encoding;

/** Names in the arrays of {@link Names}. Each becomes a string only when it is asked for, which most never are. */
final class PackedNames extends NameList {
    private final long[] keys;
    private final byte[] pool;
    private final int[] starts;
    /** Where in the arrays each name of the list is, unless that is its own index. */
    private final int @Nullable [] numbers;

    private final int size;

    PackedNames(long[] keys, byte[] pool, int[] starts, int @Nullable [] numbers, int size) {
        this.keys = keys;
        this.pool = pool;
        this.starts = starts;
        this.numbers = numbers;
        this.size = size;
    }

    static String decode(long[] keys, byte[] pool, int[] starts, int number) {
        if ((byte) keys[number] == 0) {
            return Encoding.decode(pool, starts[number], starts[number + 1]);
        }
        byte[] bytes = new byte[Long.BYTES];
        int from = bytes.length;
        for (long rest = keys[number]; rest != 0; rest >>>= 8) {
            bytes[--from] = (byte) rest;
        }
        return Encoding.decode(bytes, from, bytes.length);
    }

    @Override
    public String get(int index) {
        Objects.checkIndex(index, size);
        return decode(keys, pool, starts, numbers == null ? index : numbers[index]);
    }

    @Override
    public int size() {
        return size;
    }
}
