package org.qpblu.lu;

import java.util.Arrays;
import org.qpblu.arrays.Room;

/**
 * Hash tables that find a row in a long column. Without them each small pivot that touches a dense column would
 * cost that column's length.
 *
 * <p>A slot holds an offset into the column, and counts only if the row sought is really there. So a removed entry
 * leaves a harmless slot behind, and the column may move in its pool.
 */
final class ColumnIndex {
    private static final int EMPTY = -1;
    private static final int GOLDEN_RATIO = 0x9E3779B9;

    private final LinePool columns;
    private int[] slots = new int[0];
    private int[] table = new int[0];

    /** The table of column j has 2^bits[j] slots; 0 if it has no table. */
    private int[] bits = new int[0];

    private int[] insertionsLeft = new int[0];
    private int count;
    private int end;

    ColumnIndex(LinePool columns) {
        this.columns = columns;
    }

    /** Forgets all tables. */
    void reset(int columnCount) {
        count = columnCount;
        table = Room.atLeast(table, count);
        bits = Room.atLeast(bits, count);
        insertionsLeft = Room.atLeast(insertionsLeft, count);
        Arrays.fill(bits, 0, count, 0);
        end = 0;
    }

    boolean covers(int j) {
        return bits[j] != 0;
    }

    void forget(int j) {
        bits[j] = 0;
    }

    /** Makes sure that column j has a table that can take {@code insertions} more entries. */
    void prepare(int j, int insertions) {
        if (covers(j) && insertionsLeft[j] >= insertions) {
            return;
        }
        int length = columns.length[j];
        int size = 2 * Integer.highestOneBit(3 * (length + insertions));
        if (size > slots.length - end) {
            long live = size;
            for (int other = 0; other < count; other++) {
                live += covers(other) ? 1 << bits[other] : 0;
            }
            slots = Room.atLeast(slots, Math.min(1 << 30, 2 * live + count));
            reset(count);
        }
        table[j] = end;
        bits[j] = Integer.numberOfTrailingZeros(size);
        insertionsLeft[j] = size / 2;
        Arrays.fill(slots, end, end + size, EMPTY);
        end += size;
        for (int offset = 0; offset < length; offset++) {
            put(j, columns.indices[columns.start[j] + offset], offset);
        }
    }

    /** The offset of a row in column j, or -1. */
    int find(int j, int row) {
        return slots[slotOf(j, row)];
    }

    /** Notes the offset of a row that is about to be added to column j, or to be moved within it. */
    void put(int j, int row, int offset) {
        int slot = slotOf(j, row);
        insertionsLeft[j] -= slots[slot] == EMPTY ? 1 : 0;
        slots[slot] = offset;
    }

    private int slotOf(int j, int row) {
        int mask = (1 << bits[j]) - 1;
        int start = columns.start[j];
        int length = columns.length[j];
        for (int hash = row * GOLDEN_RATIO >>> -bits[j]; ; hash = hash + 1 & mask) {
            int offset = slots[table[j] + hash];
            if (offset == EMPTY || offset < length && columns.indices[start + offset] == row) {
                return table[j] + hash;
            }
        }
    }
}
