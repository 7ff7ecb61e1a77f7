package org.qpblu.bindings;

import com.sun.jna.Memory;
import java.util.ArrayList;
import java.util.List;

/** Blocks of native memory that are freed together. The arena can be used again after {@link #close}. */
final class Arena implements AutoCloseable {
    private final List<Memory> blocks = new ArrayList<>();

    Memory zeros(long bytes) {
        Memory block = new Memory(Math.max(1, bytes));
        blocks.add(block);
        block.clear();
        return block;
    }

    Memory ints(int count) {
        return zeros((long) Integer.BYTES * count);
    }

    Memory doubles(int count) {
        return zeros((long) Double.BYTES * count);
    }

    Memory copyOf(int[] values, int count) {
        Memory block = ints(count);
        block.write(0, values, 0, count);
        return block;
    }

    Memory copyOf(double[] values, int count) {
        Memory block = doubles(count);
        block.write(0, values, 0, count);
        return block;
    }

    @Override
    public void close() {
        blocks.forEach(Memory::close);
        blocks.clear();
    }
}
