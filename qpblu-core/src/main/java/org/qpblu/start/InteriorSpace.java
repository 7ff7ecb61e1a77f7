package org.qpblu.start;

import java.util.Arrays;
import org.qpblu.activeset.WorkingState;
import org.qpblu.control.WorkCounter;
import org.qpblu.data.ScaledQp;
import org.qpblu.data.Segment;
import org.qpblu.factor.NewtonFactorizer;
import org.qpblu.interior.InteriorMethod;
import org.qpblu.interior.InteriorProblem;
import org.qpblu.interior.NewtonSweeps;
import org.qpblu.interior.NewtonSystem;
import org.qpblu.interior.Presolve;

/** A presolved problem of one size, the methods at work on it, and a point of it that maps to and from the whole. */
final class InteriorSpace {
    final InteriorProblem problem;
    final NewtonSystem system;
    final InteriorMethod method;
    final NewtonSweeps sweeps;

    /** The unknowns (x, -y) of the point, and its working set. */
    final double[] u;

    final byte[] segment;

    /** After {@link #take}, the multipliers of its variables. */
    final double[] z;

    private final ScaledQp qp;
    private final Presolve presolve;
    private final double[] whole;
    private final byte[] wholeSegment;
    private final byte[] first;
    private final byte[] swept;
    private boolean hasSwept;

    /** The problem must have been loaded. */
    InteriorSpace(
            ScaledQp qp, Presolve presolve, InteriorProblem problem, NewtonFactorizer factorizer, WorkCounter counter) {
        this.qp = qp;
        this.presolve = presolve;
        this.problem = problem;
        system = new NewtonSystem(problem, factorizer, counter);
        method = new InteriorMethod(problem, system);
        sweeps = new NewtonSweeps(problem, system);
        u = new double[problem.size];
        z = new double[problem.size];
        segment = new byte[problem.size];
        first = new byte[problem.size];
        swept = new byte[problem.size];
        whole = new double[qp.size];
        wholeSegment = new byte[qp.size];
    }

    /** Makes the point that of a state. The variables that stand for violations of elastic rows start at zero. */
    void take(WorkingState point) {
        for (int k = 0; k < qp.size; k++) {
            whole[k] = point.multipliers()[k];
            wholeSegment[k] = (byte) Integer.signum(point.segment(k));
        }
        presolve.reduce(whole, wholeSegment);
        Arrays.fill(u, 0);
        System.arraycopy(problem.cost, 0, z, 0, problem.n);
        Arrays.fill(segment, (byte) Segment.LOWER);
        for (int k = 0; k < qp.size; k++) {
            int at = problem.position[k];
            if (at >= 0) {
                u[at] = k < qp.n ? point.values()[k] : -whole[k];
                z[at] = whole[k];
                segment[at] = wholeSegment[k];
            }
        }
        System.arraycopy(segment, 0, first, 0, first.length);
    }

    /** The constraints that the point places otherwise than the state that was taken. */
    int changes() {
        int count = 0;
        for (int k = 0; k < first.length; k++) {
            count += first[k] != segment[k] && problem.lower[k] < problem.upper[k] ? 1 : 0;
        }
        return count;
    }

    /** Makes the point the best iterate of the interior method. */
    void takeIterate() {
        method.writeKept(u, segment);
    }

    /** Gives the point the unknowns of that iterate again, and keeps its working set. */
    void takeUnknownsOfIterate() {
        method.writeKept(u);
        hasSwept = false;
    }

    /** Notes that the data are new. */
    void forgetSweeps() {
        hasSwept = false;
    }

    /** Hands the point to the sweeps, unless they have set out from the same working set the last time. */
    boolean startSweeps() {
        if (hasSwept && Arrays.equals(segment, swept)) {
            return false;
        }
        hasSwept = true;
        System.arraycopy(segment, 0, swept, 0, u.length);
        System.arraycopy(segment, 0, sweeps.segment, 0, u.length);
        System.arraycopy(u, 0, sweeps.u, 0, u.length);
        return true;
    }

    /** Makes the point that at which the sweeps have ended. */
    void takeSweeps() {
        System.arraycopy(sweeps.u, 0, u, 0, u.length);
        System.arraycopy(sweeps.segment, 0, segment, 0, u.length);
    }

    /** Places every constraint of a state as the point suggests. */
    void give(WorkingState point) {
        for (int k = 0; k < qp.size; k++) {
            int at = problem.position[k];
            wholeSegment[k] = at >= 0 ? segment[at] : Segment.INSIDE;
            whole[k] = at >= 0 && (k < qp.n || segment[at] != Segment.INSIDE) ? u[at] : 0;
        }
        presolve.restore(whole, wholeSegment);
        for (int k = 0; k < qp.size; k++) {
            point.values()[k] = k < qp.n ? whole[k] : 0;
            point.multipliers()[k] = k < qp.n ? 0 : -whole[k];
            if (Math.abs(whole[k]) > (1 - 1e-6) * qp.weight[k]) {
                point.place(k, whole[k] < 0 ? Segment.BELOW : Segment.ABOVE, false);
            } else {
                point.place(k, wholeSegment[k], wholeSegment[k] != Segment.INSIDE);
            }
        }
    }
}
