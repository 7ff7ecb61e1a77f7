package org.qpblu.sdp;

import java.util.Arrays;
import org.qpblu.sdp.interior.Data;
import org.qpblu.sdp.interior.Entries;
import org.qpblu.sdp.interior.InteriorMethod;
import org.qpblu.sdp.interior.Limits;

/**
 * Minimize h/2 X&bull;X + C&bull;X subject to A<sub>i</sub>&bull;X = b<sub>i</sub>, over block diagonal positive
 * semidefinite X. The constraints may be dependent. A block in which all the data are diagonal is a vector of
 * nonnegative variables, and costs no more than one. Instances are immutable.
 */
public final class SemidefiniteProgram {
    private final int[] offsets;
    private final Entries entries;
    private final double[] b;
    private final double h;

    private SemidefiniteProgram(Builder builder) {
        offsets = builder.offsets;
        entries = builder.entries.copy();
        b = Arrays.copyOf(builder.b, builder.constraints);
        h = builder.h;
    }

    /** Starts a program with blocks of these orders. */
    public static Builder builder(int... orders) {
        return new Builder(orders);
    }

    /** The number of blocks. */
    public int blocks() {
        return offsets.length - 1;
    }

    /** The sum of the orders of the blocks. */
    public int order() {
        return offsets[blocks()];
    }

    /** The number of constraints. */
    public int constraints() {
        return b.length;
    }

    /**
     * Solves the program.
     *
     * @throws IllegalArgumentException if the heap is too small; the message gives the memory needed
     */
    public SemidefiniteSolution solve(SemidefiniteSettings settings) {
        return solve(settings, settings.start());
    }

    SemidefiniteSolution solve(SemidefiniteSettings settings, Limits limits) {
        Data data = new Data(order(), entries, b, h);
        InteriorMethod.Outcome outcome = InteriorMethod.solve(data, settings.aim(), settings.tolerance(), limits);
        return new SemidefiniteSolution(outcome, data, offsets, limits);
    }

    /**
     * Collects the data. All indices count from 0. An entry off the diagonal is given once, in either triangle, and
     * stands in both. Entries given twice add up.
     */
    public static final class Builder {
        private final int[] offsets;
        private final Entries entries = new Entries();
        private double[] b = {};
        private int constraints;
        private double h;

        private Builder(int[] orders) {
            if (orders.length == 0) {
                throw new IllegalArgumentException("a program needs at least one block");
            }
            offsets = new int[orders.length + 1];
            for (int k = 0; k < orders.length; k++) {
                if (orders[k] < 1 || orders[k] > Integer.MAX_VALUE - offsets[k]) {
                    throw new IllegalArgumentException("orders[" + k + "] = " + orders[k]
                            + ", but the orders must be positive and add up to less than 2^31");
                }
                offsets[k + 1] = offsets[k] + orders[k];
            }
        }

        /** Sets h, which is 0 by default. */
        public Builder quadratic(double weight) {
            if (finite("h", weight) < 0) {
                throw new IllegalArgumentException("h must not be negative, but is " + weight);
            }
            h = weight;
            return this;
        }

        /** Adds an entry to C. */
        public Builder cost(int block, int i, int j, double value) {
            return add(Entries.COST, block, i, j, value);
        }

        /** Appends a constraint with this b and no entries yet, and returns its index. */
        public int addConstraint(double rightSide) {
            if (constraints == b.length) {
                b = Arrays.copyOf(b, 2 * constraints + 8);
            }
            b[constraints] = finite("b[" + constraints + "]", rightSide);
            return constraints++;
        }

        /** Adds an entry to the matrix of a constraint. */
        public Builder entry(int constraint, int block, int i, int j, double value) {
            return add(index("constraint", constraint, constraints), block, i, j, value);
        }

        /** The program. */
        public SemidefiniteProgram build() {
            return new SemidefiniteProgram(this);
        }

        private Builder add(int matrix, int block, int i, int j, double value) {
            int first = offsets[index("block", block, offsets.length - 1)];
            int order = offsets[block + 1] - first;
            if (!Double.isFinite(value)) {
                finite("entry (" + i + ", " + j + ") of block " + block, value);
            }
            entries.add(matrix, first + index("row", i, order), first + index("column", j, order), value);
            return this;
        }

        private static int index(String kind, int index, int count) {
            if (index < 0 || index >= count) {
                throw new IllegalArgumentException("there is no " + kind + " " + index + " among " + count);
            }
            return index;
        }

        private static double finite(String name, double value) {
            if (!Double.isFinite(value)) {
                throw new IllegalArgumentException(name + " is " + value + ", but must be finite");
            }
            return value;
        }
    }
}
