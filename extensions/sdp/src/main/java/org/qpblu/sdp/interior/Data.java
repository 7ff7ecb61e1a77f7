package org.qpblu.sdp.interior;

import java.util.Arrays;
import java.util.List;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.sdp.linear.Matrices;

/** The caller's numbers, unscaled, with the rows of X sorted into blocks. */
public final class Data {
    /** The most matrices of each block that an iteration holds at once. */
    private static final int MATRICES = 28;

    final List<Block> blocks;
    final int order;
    final double h;
    final double[] b;
    final double[][][] c;

    /** The Frobenius norm of each constraint, or 1 if it is empty. */
    final double[] norms;

    /** The sizes that the data suggest for X and S, or 1 if they suggest none. */
    final double primalSize;

    final double dualSize;

    /** The most numbers that a solve holds at once. */
    final double numbers;

    /** Sorts the entries, and refuses a program whose solve the heap cannot hold. */
    public Data(int order, Entries entries, double[] b, double h) {
        this(order, split(order, entries), b, h);
    }

    Data(int order, List<Block> blocks, double[] b, double h) {
        this.blocks = blocks;
        this.order = order;
        this.b = b;
        this.h = h;
        double held = b.length * (b.length + 1.0) / 2;
        double share = 0;
        int largest = 1;
        for (Block block : blocks) {
            held += MATRICES * (double) block.order * (block.diagonal ? 1 : block.order);
            share = Math.max(share, SchurShare.room(block, h));
            largest = Math.max(largest, block.diagonal ? 1 : block.order);
        }
        numbers = held + share;
        Heap.require(numbers, "a program with " + b.length + " constraints and a block of order " + largest);
        c = blocks.stream().map(Block::cost).toArray(double[][][]::new);
        norms = new double[b.length];
        for (Block block : blocks) {
            for (int k = 0; k < block.constraints.length; k++) {
                norms[block.constraints[k]] += block.squaredNorm(k);
            }
        }
        Arrays.setAll(norms, i -> norms[i] == 0 ? 1 : Math.sqrt(norms[i]));
        double cost = Math.sqrt(dot(c, c));
        primalSize = orOne(Math.max(reach(b), h == 0 ? 0 : cost / h / order));
        dualSize = orOne(cost + h * primalSize);
    }

    private static List<Block> split(int order, Entries entries) {
        Heap.require(MATRICES * (double) order, "a matrix of order " + order);
        return Block.split(order, entries);
    }

    private static double orOne(double size) {
        return size == 0 ? 1 : size;
    }

    double[][][] zero() {
        return blocks.stream().map(Block::zero).toArray(double[][][]::new);
    }

    /** {@code from - A(U)}. */
    double[] minusImage(double[] from, double[][][] u) {
        double[] rest = from.clone();
        for (int k = 0; k < u.length; k++) {
            blocks.get(k).subtractImage(u[k], rest);
        }
        return rest;
    }

    /** The distance from zero of the farthest of the hyperplanes A(X) = v. */
    double reach(double[] v) {
        double reach = 0;
        for (int i = 0; i < v.length; i++) {
            reach = Math.max(reach, Math.abs(v[i]) / norms[i]);
        }
        return reach;
    }

    static double dot(double[][][] u, double[][][] v) {
        double sum = 0;
        for (int k = 0; k < u.length; k++) {
            sum += Matrices.dot(u[k], v[k]);
        }
        return sum;
    }

    /** Joins blocks into the whole matrix. */
    public SymmetricMatrix whole(double[][][] u) {
        Entries all = new Entries();
        for (int k = 0; k < u.length; k++) {
            blocks.get(k).export(u[k], all);
        }
        Entries cut = all.copy();
        return SymmetricMatrix.fromLowerTriangle(
                SparseMatrix.fromTriplets(order, order, cut.row, cut.column, cut.value));
    }
}
