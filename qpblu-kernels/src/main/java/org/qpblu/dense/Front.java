package org.qpblu.dense;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.qpblu.arrays.Room;

/**
 * A dense symmetric matrix that is eliminated from its last index towards its first.
 *
 * <p>Column j is an array of its own and holds rows 0 to j. So all loops share one index, which lets the compiler
 * vectorize them, and the Schur complement is always the leading block. An eliminated column holds its multipliers.
 * The updates of a panel of pivots are put off and applied together; until then a column is brought up to date when
 * it is fetched.
 */
public final class Front {
    /** Columns are padded to a multiple of this, so that tiles may run past the diagonal. */
    static final int PADDING = 16;

    private static final int PANEL = 32;

    /** A smaller update does not repay the copying that tiles need. */
    private static final int TILED_DEPTH = 8;

    private static final int TILED_WIDTH = 12;

    double[][] columns = new double[0][];
    int[] names = Room.NO_INTS;
    double[] magnitudes = Room.NO_REALS;
    double[] pivots = Room.NO_REALS;
    double[] pivotCouplings = Room.NO_REALS;
    double[] inverseDiagonal = Room.NO_REALS;
    double[] inverseCoupling = Room.NO_REALS;
    int size;
    int remaining;

    /** The pending update is the sum over k of multipliers[k] times products[k]', that is L times (L D)'. */
    final double[][] products = new double[PANEL + 2][0];

    private final double[][] multipliers = new double[PANEL + 2][0];
    int pending;

    private final TiledUpdate tiled;
    private int kept;

    /** A front without rows, whose large updates this pool will share. */
    public Front(WorkerPool pool) {
        tiled = new TiledUpdate(pool);
    }

    /** Chooses the form of the large updates. */
    public void use(Tiles tiles) {
        tiled.tiles = tiles;
    }

    /** Becomes the zero matrix of this order, without its first {@code absent} columns, which cannot be pivots. */
    public void reset(int order, int absent) {
        if (order > columns.length) {
            grow(order);
        }
        size = order;
        remaining = order;
        kept = absent;
        pending = 0;
        for (int j = absent; j < order; j++) {
            if (columns[j].length == 0) {
                columns[j] = new double[(j / PADDING + 1) * PADDING];
            }
            Arrays.fill(columns[j], 0, j + 1, 0);
        }
    }

    private void grow(int order) {
        int old = columns.length;
        int capacity = (order + order / 2 + PADDING) / PADDING * PADDING;
        columns = Arrays.copyOf(columns, capacity);
        Arrays.fill(columns, old, capacity, Room.NO_REALS);
        names = new int[capacity];
        magnitudes = new double[capacity];
        pivots = new double[capacity];
        pivotCouplings = new double[capacity];
        inverseDiagonal = new double[capacity];
        inverseCoupling = new double[capacity];
    }

    /** The order of the matrix. */
    public int size() {
        return size;
    }

    /** The order of the Schur complement: the indices from here on are eliminated. */
    public int remaining() {
        return remaining;
    }

    /** Rows 0 to j of column j; what follows them is scratch. */
    public double[] column(int j) {
        return columns[j];
    }

    /** The caller's name for each index, which moves with it. */
    public int[] names() {
        return names;
    }

    /** For each index, the size of the terms that formed its column. */
    public double[] magnitudes() {
        return magnitudes;
    }

    /** The diagonal entry of D at an eliminated index. */
    public double pivot(int j) {
        return pivots[j];
    }

    /** The entry of D between j and j - 1, if they form a 2x2 pivot. */
    public double pivotCoupling(int j) {
        return pivotCouplings[j];
    }

    /** Whether an eliminated index was discarded as dependent. */
    public boolean isDiscarded(int j) {
        return inverseDiagonal[j] == 0 && inverseCoupling[j] == 0 && (j + 1 == size || inverseCoupling[j + 1] == 0);
    }

    /** The diagonal entry of the inverse of D at an eliminated index; zero for a dependent one. */
    public double inverseDiagonal(int j) {
        return inverseDiagonal[j];
    }

    /** The entry of the inverse of D between j and j - 1, which is zero unless they form a 2x2 pivot. */
    public double inverseCoupling(int j) {
        return inverseCoupling[j];
    }

    /** Writes the whole of column j of the Schur complement to the panel, {@code ahead} places beyond its end. */
    public double[] fetch(int j, int ahead) {
        double[] target = products[pending + ahead];
        if (target.length < columns.length) {
            target = new double[columns.length];
            products[pending + ahead] = target;
        }
        System.arraycopy(columns[j], 0, target, 0, j + 1);
        for (int i = j + 1; i < remaining; i++) {
            target[i] = columns[i][j];
        }
        PlainUpdate.column(target, remaining, multipliers, products, j, pending);
        return target;
    }

    /** Exchanges the indices {@code low <= high}, also in the first {@code fetched} columns beyond the panel. */
    void swap(int low, int high, int fetched) {
        if (low == high) {
            return;
        }
        double[] a = columns[low];
        double[] b = columns[high];
        for (int i = 0; i < low; i++) {
            double held = a[i];
            a[i] = b[i];
            b[i] = held;
        }
        for (int i = low + 1; i < high; i++) {
            double held = columns[i][low];
            columns[i][low] = b[i];
            b[i] = held;
        }
        double diagonal = a[low];
        a[low] = b[high];
        b[high] = diagonal;
        for (int j = high + 1; j < size; j++) {
            exchange(columns[j], low, high);
        }
        for (int k = 0; k < pending + fetched; k++) {
            exchange(products[k], low, high);
        }
        exchange(magnitudes, low, high);
        int name = names[low];
        names[low] = names[high];
        names[high] = name;
    }

    private static void exchange(double[] array, int i, int j) {
        double held = array[i];
        array[i] = array[j];
        array[j] = held;
    }

    /** Eliminates the last index, whose multipliers are in place and whose fetched column is next in the panel. */
    void push(double diagonalOfInverse, double couplingOfInverse) {
        remaining--;
        inverseDiagonal[remaining] = diagonalOfInverse;
        inverseCoupling[remaining] = couplingOfInverse;
        multipliers[pending++] = columns[remaining];
    }

    /** Eliminates the last index as if its row and column were not there. */
    void discard() {
        remaining--;
        inverseDiagonal[remaining] = 0;
        inverseCoupling[remaining] = 0;
        Arrays.fill(columns[remaining], 0, remaining, 0);
    }

    public boolean isPanelFull() {
        return pending >= PANEL;
    }

    /** Applies the pending update. Returns false if the caller has asked to stop. */
    public boolean flush(BooleanSupplier cancelled) {
        if (pending >= TILED_DEPTH && remaining - kept >= TILED_WIDTH) {
            tiled.triangle(columns, kept, remaining, multipliers, products, pending);
        } else if (pending > 0) {
            PlainUpdate.triangle(columns, kept, remaining, multipliers, products, pending);
        }
        pending = 0;
        return remaining - kept < 128 || !cancelled.getAsBoolean();
    }
}
