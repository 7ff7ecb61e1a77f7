package org.qpblu.small;

import org.qpblu.control.Limits;
import org.qpblu.control.Stage;
import org.qpblu.control.Termination;
import org.qpblu.data.UserData;

/**
 * Decides which problems the dense method takes, and holds it to about the work that the general method would need.
 * The unit of work is a multiplication and addition in a vectorized loop.
 */
public final class DenseBudget {
    /** Beyond this the factors leave the second-level cache, and blocked factorizations win. */
    private static final int MOST_VARIABLES = 500;

    /** The most entries in the columns of a full working set: 32 megabytes. */
    private static final double MOST_ENTRIES = 4e6;

    /** The general method borders its factors for an update of H. Up to this order, factoring again is as cheap. */
    private static final int MOST_UPDATED_VARIABLES = 64;

    /** Up to this order the dense method wins however sparse the problem is. */
    private static final double ALWAYS_SMALL = 100;

    /** A larger problem needs an entry in H or A for so many further entries of the dense factors. */
    private static final double FILL = 5;

    /** What a scalar operation with an index or a branch costs. */
    private static final double SCALAR = 8;

    /** What the scalar passes cost for each entry of a new column of G, or each member of W in a solve. */
    private static final double PASSES = 40;

    /** The general method's work for a cold solve. These and the next were fitted to timings of 20 to 500 variables. */
    private static final Estimate COLD = new Estimate(3e5, 2e4, 1500);

    /** The same for a hot solve with new matrices, besides its factorization. */
    private static final Estimate HOT = new Estimate(3e4, 2000, 250);

    /**
     * The first hot solve of the general method, which has yet to scale and order, takes two or three times as long as
     * later ones. So the dense method stays until it is expected to take this many times as long as those.
     */
    private static final double MARGIN = 3;

    private record Estimate(double setUp, double perConstraint, double perEntry) {
        double of(UserData data) {
            return setUp + perConstraint * (data.n + data.m) + perEntry * entries(data);
        }
    }

    /** The clock is read after this much work, which takes a few hundred times as long as reading it. */
    private static final double BETWEEN_READINGS = 1e5;

    private final UserData data;
    private final DualHessian g;
    private final Limits limits;
    private double allowed;
    private double columnWork;
    private double work;
    private double nextReading;
    private long columns;
    private boolean spent;

    DenseBudget(UserData data, DualHessian g, Limits limits) {
        this.data = data;
        this.g = g;
        this.limits = limits;
    }

    /** Whether the sizes of a problem make the dense method likely to be the faster. */
    public static boolean admits(UserData data) {
        double n = data.n;
        return n > 0
                && n <= (data.updates.count() > 0 ? MOST_UPDATED_VARIABLES : MOST_VARIABLES)
                && n * (n + data.m) <= MOST_ENTRIES
                && n * n <= ALWAYS_SMALL * ALWAYS_SMALL + FILL * entries(data);
    }

    /**
     * Whether it pays to stay with the dense method when H or A is new. It needs a column of G for each of so many
     * working constraints, while the general method only gets smaller with each bound that is held.
     */
    public static boolean affordsNewMatrices(UserData data, int working) {
        double factorization = data.n * solveWork(data) / 6;
        double columns = working * (columnWork(data) + working * (working / 3.0 + PASSES));
        return factorization + columns <= MARGIN * (HOT.of(data) + factorization);
    }

    private static double entries(UserData data) {
        return (double) data.hessian.lowerTriangle().nonzeros() + data.rows.nonzeros();
    }

    /** A solve with the factors of H, whose envelope is taken to be half empty. */
    private static double solveWork(UserData data) {
        return Math.min(
                (double) data.n * data.n, 4.0 * data.hessian.lowerTriangle().nonzeros());
    }

    private static double columnWork(UserData data) {
        double product = Math.min((double) data.n * data.m, SCALAR * data.rows.nonzeros());
        return solveWork(data) + product + PASSES * (data.n + data.m);
    }

    void begin(boolean newMatrices) {
        if (newMatrices) {
            allowed = COLD.of(data);
            columnWork = columnWork(data);
        }
        work = 0;
        nextReading = BETWEEN_READINGS;
        columns = g.computed();
        spent = false;
    }

    /** Counts a solve with the factors of a working set of this size, or a change of them. */
    void chargeUpdate(int count) {
        work += count * (count + PASSES);
    }

    /** Counts a move of all values, and their pricing. */
    void chargeMove(int count) {
        work += (count + SCALAR) * (data.n + data.m);
    }

    boolean isSpent() {
        work += (g.computed() - columns) * columnWork;
        columns = g.computed();
        spent = work > allowed;
        return spent;
    }

    /** Whether another iteration may begin; if so, it is counted. */
    boolean allows(Stage stage) {
        if (isSpent()) {
            return false;
        }
        if (work < nextReading) {
            return limits.allowsUntimed(stage);
        }
        nextReading = work + BETWEEN_READINGS;
        return limits.allows(stage);
    }

    Termination refusal() {
        return spent ? Termination.BUDGET : limits.refusal();
    }
}
