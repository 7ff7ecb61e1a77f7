package org.qpblu.ldl;

import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.qpblu.arrays.Room;
import org.qpblu.dense.PivotRule;
import org.qpblu.ordering.EliminationTree;
import org.qpblu.ordering.Graph;
import org.qpblu.ordering.Matching;
import org.qpblu.ordering.MinimumDegree;
import org.qpblu.ordering.NestedDissection;
import org.qpblu.ordering.Reduction;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KktMatrix;

/**
 * Chooses the order of the pivots. First come those that {@link Peeling} finds, which make no fill. The rest of the
 * matrix, its core, gets a fill-reducing order in which the two indices of a likely 2x2 pivot are one node; or it keeps
 * the pivot sequence of the last factorization, which is then said to be carried over.
 */
final class Analysis {
    /** Dissection is tried from this many multiplications for each edge on, where its likely gain exceeds its cost. */
    private static final double WORTH_DISSECTING = 24_000;

    /** A quasi-definite pattern is factored many times, so it repays a costlier ordering. */
    private static final double WORTH_DISSECTING_FIXED = 5_000;

    /** A carried order is charged this share of a new one, which may have become better unseen. */
    private static final double AGEING = 0.04;

    Graph whole = new Graph();
    final Peeling peeling;
    EliminationTree tree = new EliminationTree();

    /** The graph of the core, whose nodes the tree orders. */
    Graph graph = whole;

    /** The index in the matrix of the pivot at each position of the tree. */
    int[] names = Room.NO_INTS;

    /** The cost of the last analysis. */
    double work;

    /** Whether the order is the last pivot sequence, carried over. */
    boolean carried;

    /** A maximum-product matching of the matrix, which proposes the 2x2 pivots; null to choose them greedily. */
    private final @Nullable Matching matching;

    private final boolean reuse;
    private final IntPredicate leadsPair = this::leadsPair;
    private final OrderMemory memory = new OrderMemory();
    private int[] mates = Room.NO_INTS;

    /** What the last new order cost to find and to use, and what carried orders have cost beyond that since. */
    private double orderingCost;

    private double freshCost;
    private double regret;
    private Graph part = new Graph();
    private Graph contracted = new Graph();
    private Reduction reduction = new Reduction();
    private Pairing pairing = new Pairing();
    private MinimumDegree minimumDegree = new MinimumDegree();
    private final KernelOptions.Ordering method;
    private int[] order = Room.NO_INTS;
    private int[] scratch = Room.NO_INTS;
    private int[] merged = Room.NO_INTS;
    private NestedDissection dissection = new NestedDissection(minimumDegree);
    private int[] rival = Room.NO_INTS;
    private Graph reduced = whole;
    private boolean paired;

    Analysis(KernelOptions options, PivotRule rule, @Nullable Matching matching) {
        this.matching = matching;
        method = options.ordering();
        reuse = options.pivotReuse() && method != KernelOptions.Ordering.NATURAL;
        peeling = new Peeling(rule);
    }

    /** Returns false if cancelled. With {@code fixed}, the pivots will be taken in this order whatever their size. */
    boolean run(KktMatrix matrix, boolean fixed, BooleanSupplier cancelled) {
        start(matrix);
        if (!fixed) {
            peel(matrix);
            carried = reuse && carryOver(matrix);
            if (carried) {
                return true;
            }
            pair(matrix);
        } else {
            delayWeakRows(matrix);
        }
        return reduceFill(cancelled);
    }

    /** Orders the whole matrix, with each index next to its given mate. Returns false if cancelled. */
    boolean runInPairs(KktMatrix matrix, int[] given, BooleanSupplier cancelled) {
        start(matrix);
        mates = given;
        scratch = Room.atLeast(scratch, graph.size());
        merged = Room.atLeast(merged, graph.size());
        contracted.setContraction(graph, mates, merged);
        paired = true;
        return reduceFill(cancelled);
    }

    private void start(KktMatrix matrix) {
        whole.setPattern(matrix.order(), matrix.columnStarts(), matrix.rowIndices());
        graph = whole;
        paired = false;
        carried = false;
        work = 12.0 * matrix.nonzeros();
        order = Room.atLeast(order, matrix.order());
    }

    private boolean reduceFill(BooleanSupplier cancelled) {
        if (method == KernelOptions.Ordering.NATURAL) {
            for (int v = 0; v < graph.size(); v++) {
                order[v] = v;
            }
        } else {
            reduced = reduction.reduce(paired ? contracted : graph);
            if (!(method == KernelOptions.Ordering.NESTED_DISSECTION
                    ? dissection.order(reduced, order, cancelled)
                    : minimumDegree.order(reduced, order, cancelled))) {
                return false;
            }
            orderingCost = 2.0 * reduction.steps() + 6.0 * minimumDegree.steps() + 80.0 * reduced.size() + work;
            work += orderingCost;
            expand(order);
        }
        buildTree(order);
        return true;
    }

    /** Tries nested dissection if the factorization is costly, and keeps the better order. False if cancelled. */
    boolean improve(boolean fixed, BooleanSupplier cancelled) {
        double operations = tree.operations();
        double worth = fixed ? WORTH_DISSECTING_FIXED : WORTH_DISSECTING;
        if (carried
                || method != KernelOptions.Ordering.AUTO
                || operations <= worth * (reduced.edges() + reduced.size())) {
            return true;
        }
        rival = Room.atLeast(rival, graph.size());
        if (!dissection.order(reduced, rival, cancelled)) {
            return false;
        }
        work += 1500.0 * reduced.edges();
        orderingCost += 1500.0 * reduced.edges();
        expand(rival);
        buildTree(rival);
        if (tree.operations() > operations) {
            buildTree(order);
        }
        return true;
    }

    /** Gives back the workspace of the orderings. The tree and its graph remain. */
    void releaseOrderings() {
        contracted = new Graph();
        reduced = contracted;
        reduction = new Reduction();
        pairing = new Pairing();
        minimumDegree = new MinimumDegree();
        dissection = new NestedDissection(minimumDegree);
    }

    /** Gives back the tree and the graphs, but for the one that peeled pivots are read from. */
    void releaseTree(boolean fixed) {
        tree = new EliminationTree();
        part = new Graph();
        if (fixed || peeling.coreSize == whole.size()) {
            whole = new Graph();
        }
        graph = whole;
    }

    private void buildTree(int[] given) {
        tree.build(graph, given);
        name();
    }

    /** See {@link EliminationTree#moveShortFirst}. Carried pairs stay behind. */
    int moveShortFirst(int limit) {
        int count = tree.moveShortFirst(limit, leadsPair, !carried);
        name();
        return count;
    }

    /** Undoes {@link #moveShortFirst} for a carried order. */
    void restorePostorder() {
        buildTree(order);
    }

    private void name() {
        names = Room.atLeast(names, graph.size());
        for (int k = 0; k < graph.size(); k++) {
            names[k] = graph == whole ? tree.order()[k] : peeling.core[tree.order()[k]];
        }
    }

    private void peel(KktMatrix matrix) {
        peeling.find(matrix, whole);
        if (peeling.coreSize < whole.size()) {
            part.setSubgraph(whole, peeling.core, peeling.coreSize, peeling.numbers);
            graph = part;
        }
        mates = Room.atLeast(mates, graph.size());
    }

    /** Whether there is a pivot sequence that may be carried over. */
    boolean canCarry() {
        return reuse && !memory.isEmpty();
    }

    /** Keeps the last pivot sequence until its extra fill has cost as much as a new order would. */
    private boolean carryOver(KktMatrix matrix) {
        if (regret > orderingCost || !memory.recall(graph, matrix.labels(), peeling.core, order, mates)) {
            return false;
        }
        buildTree(order);
        regret += Math.max(0, cost(tree.operations(), tree.entries()) - freshCost) + AGEING * orderingCost;
        paired = regret <= orderingCost;
        return paired;
    }

    /** Takes note of finished factors of the last matrix. */
    void remember(KktMatrix matrix, Factors factors) {
        int from = factors.size - peeling.coreSize;
        memory.remember(matrix.labels(), factors, from);
        if (!carried) {
            double operations = 0;
            for (int k = from; k < factors.size; k++) {
                double length = factors.starts[k + 1] - factors.starts[k];
                operations += length * length / 2;
            }
            freshCost = cost(operations, factors.entries() - factors.starts[from]);
            regret = 0;
        }
    }

    /** The cost of a factorization and of a few solves. */
    private static double cost(double operations, long entries) {
        return operations / 10 + 20.0 * entries;
    }

    /** A node is weak if its diagonal is too small for a 1x1 pivot. Two weak mates are ordered as one node. A weak node
     * with a strong mate only has to come after it, since that elimination fills its diagonal. */
    private void pair(KktMatrix matrix) {
        scratch = Room.atLeast(scratch, graph.size());
        for (int v = 0; v < graph.size(); v++) {
            scratch[v] = matrix.columnStarts()[peeling.core[v]];
        }
        pairing.start(graph, matrix.values(), scratch);
        if (matching != null) {
            pairing.follow(matching.rowOfColumn(), peeling, graph.size());
        }
        pairing.complete(graph, matrix.values());
        paired = false;
        for (int v = 0; v < graph.size(); v++) {
            int mate = pairing.mates[v];
            mates[v] = pairing.isWeak(v) && pairing.isWeak(mate) ? mate : v;
            paired |= mates[v] != v;
        }
        if (paired) {
            merged = Room.atLeast(merged, graph.size());
            contracted.setContraction(graph, mates, merged);
        }
        for (int v = 0; v < graph.size(); v++) {
            int mate = pairing.mates[v];
            if (mate != mates[v] && pairing.isWeak(v)) {
                if (paired) {
                    contracted.makeWait(merged[v], merged[mate]);
                } else {
                    graph.makeWait(v, mate);
                }
            }
        }
    }

    /**
     * A fixed pivot on the tiny diagonal of a row swamps H. So such a row comes after one of its variables, which fills
     * that diagonal: always if signs have to tell the inertia, and otherwise where that is unlikely to add fill.
     */
    private void delayWeakRows(KktMatrix matrix) {
        int variables = matrix.variables();
        pairing.start(graph, matrix.values(), matrix.columnStarts());
        pairing.mateRows(graph, matrix.values(), variables, !matrix.isQuasiDefinite());
        for (int v = variables; v < graph.size(); v++) {
            int mate = pairing.mates[v];
            boolean harmless = 2 * graph.degree(mate) <= 3 * graph.degree(v);
            for (int p = graph.starts()[mate]; harmless && p < graph.starts()[mate + 1]; p++) {
                harmless = graph.neighbours()[p] >= variables;
            }
            if (mate != v && (harmless || !matrix.isQuasiDefinite())) {
                graph.makeWait(v, mate);
            }
        }
    }

    /** Turns an order of the reduced graph into one of the core. */
    private void expand(int[] nodes) {
        reduction.expand(nodes);
        if (!paired) {
            return;
        }
        for (int v = graph.size() - 1; v >= 0; v--) {
            scratch[merged[v]] = v;
        }
        for (int k = contracted.size() - 1, end = graph.size(); k >= 0; k--) {
            int v = scratch[nodes[k]];
            if (mates[v] != v) {
                nodes[--end] = mates[v];
            }
            nodes[--end] = v;
        }
    }

    private boolean leadsPair(int node) {
        return carried && mates[node] != node;
    }

    /** Whether the pivots at positions k and k + 1 were one 2x2 pivot in the last factorization. */
    boolean wasPair(int k) {
        return carried && isPair(k);
    }

    /** Whether the pivots at positions k and k + 1 belong in one front. */
    boolean isPair(int k) {
        return paired && mates[tree.order()[k]] == tree.order()[k + 1];
    }
}
