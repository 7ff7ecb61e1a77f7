package org.qpblu;

import org.jspecify.annotations.Nullable;
import org.qpblu.data.Change;
import org.qpblu.data.UserData;
import org.qpblu.solve.LiftedSession;

/** Checks the caller's penalties for violated constraints, and writes them into the data. */
final class SoftWeights {
    private static final double HARD = Double.POSITIVE_INFINITY;

    private SoftWeights() {}

    /** Requires so many pairs of weights, none negative and no pair both zero. */
    static void check(double[] linear, double[] quadratic, int length) {
        Checks.notNegative("linear", linear, length);
        Checks.notNegative("quadratic", quadratic, length);
        for (int k = 0; k < length; k++) {
            if (linear[k] == 0 && quadratic[k] == 0) {
                throw new IllegalArgumentException("linear[" + k + "] and quadratic[" + k
                        + "] are both 0, so a violation would be free; an infinite weight keeps a constraint hard");
            }
        }
    }

    /** The regularization acts on every row, and would reach the hidden ones that carry soft bounds. */
    static void requireCompatible(double mu, double[] linear, double[] quadratic, int variables) {
        for (int j = 0; mu > 0 && j < variables; j++) {
            if (linear[j] < HARD && quadratic[j] < HARD) {
                throw new IllegalStateException(
                        "dual regularization cannot be combined with soft bounds on variables, as on variable " + j
                                + "; state those bounds as soft rows");
            }
        }
    }

    /**
     * Writes the weights of the constraints from {@code first} on.
     *
     * @param quadratic null for zeros
     * @return whether the session has followed; if not, its hidden variables and rows no longer fit
     */
    static boolean write(LiftedSession session, int first, double[] linear, double @Nullable [] quadratic) {
        UserData data = session.lifting().user;
        boolean newLinear = false;
        boolean newQuadratic = false;
        for (int k = 0; k < linear.length; k++) {
            double q = quadratic == null ? 0 : quadratic[k];
            double w = q == HARD ? HARD : linear[k];
            q = w == HARD ? 0 : q;
            newLinear |= w != data.weight[first + k];
            newQuadratic |= q != data.quadraticWeight[first + k];
            data.weight[first + k] = w;
            data.quadraticWeight[first + k] = q;
        }
        if (!session.lifting().fits()) {
            return false;
        }
        if (newLinear) {
            session.notice(Change.COST);
            session.notice(Change.BOUNDS);
        }
        if (newQuadratic) {
            session.notice(Change.HESSIAN);
        }
        return true;
    }
}
