package org.qpblu.check;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.qpblu.data.UserData;

/**
 * Measures stationarity in each block of the free variables and the rows that pull on them. If x or y has drifted along
 * a null direction, its terms cancel and hide a slope. The duality gap shows that only in the largest block, and only
 * where x is not zero.
 *
 * <p>The <em>force</em> on a variable is |c| + |Hx|, which no such drift changes. The error of a block is its misses
 * over its forces, both weighted by |x|. If it has a cost, the error is also no less than the largest share that a miss
 * has of its terms, over the largest that a force has.
 */
final class HiddenSlopes {
    private final UserData data;
    private final Answer answer;
    private final Equations equations;
    private final Misses misses;
    private final Blocks blocks;
    private final IntPredicate isMember = this::isMember;
    private final double[] gap;
    private final double[] work;
    private final double[] missShare;
    private final double[] forceShare;
    private final boolean[] priced;
    private final boolean[] suspect;

    HiddenSlopes(UserData data, Answer answer, Equations equations, Misses misses) {
        this.data = data;
        this.answer = answer;
        this.equations = equations;
        this.misses = misses;
        blocks = new Blocks(data);
        gap = new double[data.n];
        work = new double[data.n];
        missShare = new double[data.n];
        forceShare = new double[data.n];
        priced = new boolean[data.n];
        suspect = new boolean[data.n];
    }

    private boolean isMember(int k) {
        return k < data.n ? misses.isFree(k) : answer.y()[k - data.n] != 0;
    }

    /** Sums up each block, with each miss beyond its floor raised by this share of its terms. */
    void collect(double[] floor, double sumError) {
        blocks.find(isMember);
        Arrays.fill(gap, 0);
        Arrays.fill(work, 0);
        Arrays.fill(missShare, 0);
        Arrays.fill(forceShare, 0);
        Arrays.fill(priced, false);
        Arrays.fill(suspect, false);
        for (int j = 0; j < data.n; j++) {
            int block = blocks.of(j);
            double terms = equations.terms(j);
            if (block >= 0 && terms > 0) {
                double missed = Math.max(0, misses.miss[j] - floor[j]) + sumError * terms;
                gap[block] += missed * Math.abs(answer.x()[j]);
                work[block] += equations.force[j] * Math.abs(answer.x()[j]);
                missShare[block] = Math.max(missShare[block], missed / terms);
                forceShare[block] = Math.max(forceShare[block], equations.force[j] / terms);
                priced[block] |= data.cost[j] != 0;
                suspect[block] |= misses.swampsForce(j);
            }
        }
    }

    /** The largest error of a block. None is measured against less work than {@code least}. */
    double error(double least) {
        double worst = 0;
        for (int block = 0; block < data.n; block++) {
            worst = Math.max(worst, error(block, least));
        }
        return worst;
    }

    /** The same for the block of variable j.  */
    double errorAt(int j, double least) {
        return blocks.of(j) < 0 ? 0 : error(blocks.of(j), least);
    }

    private double error(int block, double least) {
        if (!suspect[block]) {
            return 0;
        }
        double size = Math.max(work[block], least);
        double shares = priced[block] ? missShare[block] / forceShare[block] : 0;
        return Math.max(size > 0 ? gap[block] / size : 0, shares) / Misses.BEARABLE;
    }
}
