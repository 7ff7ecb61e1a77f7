package org.qpblu.interior;

import java.util.Arrays;
import org.qpblu.arrays.Dense;
import org.qpblu.data.Segment;

/**
 * A predictor-corrector method with proximal terms about the current iterate (Cipolla and Gondzio, "Proximal
 * Stabilized Interior Point Methods for Quadratic Programming and Low-Frequency-Updates Preconditioning Techniques").
 *
 * <p>The unknowns of the Newton system are u = (x, -y).
 */
public final class InteriorMethod {
    /** A step leaves the product that blocks it at this share of the mean, and goes at least so far (Mehrotra). */
    private static final double BLOCKER_SHARE = 0.05;

    private static final double LEAST_REACH = 0.9;

    /** A centrality corrector is tried for so many solves that a factorization costs, or after a short step. */
    private static final double SOLVES_PER_CORRECTOR = 3;

    private static final int MOST_CORRECTORS = 3;
    private static final double SHORT_STEP = 0.1;

    /** So many short primal steps in a row mean that mu is too small for the infeasibility, so it is raised. */
    private static final int CRAWL = 3;

    private static final double CRAWLING_STEP = 0.35;
    private static final double RAISE = 30;

    /** Beside a whole dual step, a primal one is short up to this length. */
    private static final double LOPSIDED_STEP = 0.55;

    private static final double WHOLE_STEP = 0.99;

    /** A first slack this far beyond the first values is taken to belong to a bound that does not matter. */
    private static final double FAR = 1e8;

    /** Centrality correctors pull each product s z into this band about its target. */
    private static final double BAND = 10;

    /** If the first step from a warm start is shorter than this, the start was too near the bounds. */
    private static final double WARM_STEP = 0.4;

    /** Above this error, the iterates show no trends that would last. */
    private static final double TRENDS_FROM = 0.1;

    public final double[] u;

    private final InteriorProblem problem;
    private final NewtonSystem system;
    private final int n;
    private final int size;
    private final Sides all;
    private final int sides;
    private final int[] owner;
    private final double[] sign;
    private final double[] bound;
    private final double[] s;
    private final double[] z;
    private final double[] target;
    private final double[] image;
    private final double[] residual;
    private final double[] weight;
    private final double[] leastWeight;
    private final TapiaIndicators trends;
    private final double[] kept;
    private final byte[] keptActive;
    private NewtonStep step;
    private NewtonStep trial;
    private double mu;
    private double primalResidual;
    private double dualResidual;
    private double gap;
    private double balance = 1;
    private int crawls;
    private boolean atWarmStart;

    /** The share of the infeasibility that a step aims to remove. Removing it far ahead of mu makes y diverge. */
    private double eta;

    public InteriorMethod(InteriorProblem problem, NewtonSystem system) {
        this.problem = problem;
        this.system = system;
        n = problem.n;
        size = problem.size;
        all = new Sides(problem);
        sides = all.count;
        owner = all.owner;
        sign = all.sign;
        bound = all.bound;
        s = all.s;
        z = all.z;
        target = new double[sides];
        trends = new TapiaIndicators(sides);
        u = new double[size];
        image = new double[size];
        residual = new double[size];
        weight = new double[size];
        leastWeight = new double[size];
        kept = new double[size];
        keptActive = new byte[sides];
        step = new NewtonStep(all, n, size);
        trial = step;
    }

    /** Whether the problem still has as many finite bounds as there is room for. */
    public boolean fits() {
        return all.fit();
    }

    private boolean isEquality(int k) {
        return problem.lower[k] == problem.upper[k];
    }

    private void reset() {
        all.list();
        trends.reset();
        crawls = 0;
        atWarmStart = false;
        for (int k = n; k < size; k++) {
            leastWeight[k] = isEquality(k) ? Double.POSITIVE_INFINITY : 1e-100;
        }
    }

    /** Mehrotra's first iterate, from the least-squares point nearest to the smallest values that the bounds allow. */
    public boolean start() {
        reset();
        System.arraycopy(leastWeight, 0, weight, 0, size);
        double[] pull = residual;
        for (int e = 0; e < sides; e++) {
            weight[owner[e]] = 1;
        }
        for (int k = 0; k < size; k++) {
            pull[k] = Math.max(problem.lower[k], Math.min(problem.upper[k], 0));
            u[k] = k < n ? weight[k] * pull[k] - problem.cost[k] : pull[k];
        }
        if (!system.factor(weight, 1)) {
            return false;
        }
        system.solve(u);
        problem.multiply(problem.diagonal, u, image);
        double largest = 0;
        for (int e = 0; e < sides; e++) {
            int k = owner[e];
            double value = k < n ? u[k] : image[k];
            s[e] = sign[e] * (value - bound[e]);
            z[e] = sign[e] * (pull[k] - value);
            largest = Math.max(largest, Math.abs(value));
        }
        all.shiftInside(largest, FAR);
        gatherRowMultipliers();
        measure();
        return true;
    }

    /** A first iterate near the solution of other data, whose variables have the multipliers {@code w}. */
    public void startNear(double[] unknowns, double[] w) {
        reset();
        atWarmStart = true;
        System.arraycopy(unknowns, 0, u, 0, size);
        system.multiply(u, image);
        for (int e = 0; e < sides; e++) {
            int k = owner[e];
            s[e] = sign[e] * ((k < n ? u[k] : image[k]) - bound[e]);
            z[e] = Math.max(0, sign[e] * (k < n ? w[k] : -u[k]));
        }
        double force = 0;
        for (int j = 0; j < n; j++) {
            force = larger(force, image[j] + problem.cost[j] - w[j]);
        }
        all.center(force);
        gatherRowMultipliers();
        measure();
    }

    /** Takes the whole step, which meets the equations, and shifts inside from there as a cold start does. */
    private void restartBeyond() {
        Dense.addMultiple(1, step.du, u, 0, size);
        Dense.addMultiple(1, step.ds, s, 0, sides);
        Dense.addMultiple(1, step.dz, z, 0, sides);
        all.shiftInside(Dense.largest(u, 0, n), FAR);
        gatherRowMultipliers();
        trends.reset();
    }

    public double largestSlack() {
        return Dense.largest(s, 0, sides);
    }

    private void gatherRowMultipliers() {
        for (int e = sides - 1, last = -1; e >= all.firstOfRows; last = owner[e--]) {
            u[owner[e]] = (owner[e] == last ? u[last] : 0) - sign[e] * z[e];
        }
    }

    /** Forms the residuals, their sizes beside the terms that form them, and the barrier's weights. */
    private void measure() {
        problem.multiply(problem.diagonal, u, image);
        double[] cost = problem.cost;
        for (int j = 0; j < n; j++) {
            residual[j] = -(image[j] + cost[j]);
        }
        for (int k = n; k < size; k++) {
            residual[k] = isEquality(k) ? problem.lower[k] - image[k] : 0;
        }
        System.arraycopy(leastWeight, 0, weight, 0, size);
        all.measure(u, image, residual, weight);
        double values = Math.max(1, Dense.largest(u, 0, n));
        double forces = Math.max(Math.max(1, problem.largestCost), Dense.largest(image, 0, n));
        double quadratic = Dense.dot(image, u, 0, n) - Dense.dot(image, u, n, size);
        balance = Math.max(Dense.largest(u, n, size), 1e-3 * forces) / values;
        mu = all.products / Math.max(sides, 1);
        primalResidual = Math.max(all.largestResidual, Dense.largest(residual, n, size)) / values;
        dualResidual = Dense.largest(residual, 0, n) / forces;
        gap = all.products / (1e-3 + Math.abs(Dense.dot(cost, u, 0, n)) + Math.abs(quadratic));
        trends.observe(all.ratio, mu, balance, error() < TRENDS_FROM);
    }

    private static double larger(double size, double entry) {
        return Math.abs(entry) > size ? Math.abs(entry) : size;
    }

    /** Takes one step; false if the linear algebra has broken down or was cancelled. */
    public boolean iterate() {
        while (system.factor(weight, balance)) {
            if (findStep()) {
                if (atWarmStart && Math.min(step.primal, step.dual) < WARM_STEP) {
                    restartBeyond();
                } else {
                    advance();
                }
                atWarmStart = false;
                measure();
                return Double.isFinite(mu + primalResidual + dualResidual + u[0]);
            }
            if (!system.stiffen()) {
                break;
            }
        }
        return false;
    }

    private boolean findStep() {
        Arrays.fill(target, 0);
        eta = 1;
        if (sides == 0) {
            return solveFor(step, true);
        }
        solveFor(step, false);
        double share = Math.min(1, step.meanProductAfter(mu) / mu);
        boolean raising = crawls >= CRAWL;
        crawls = raising ? 1 - CRAWL : crawls;
        double center = (raising ? RAISE : share * share * share) * mu;
        // Against negative curvature the predictor is too poor a guide for a second-order term.
        boolean plain = raising || system.isLifted();
        eta = raising ? 0 : 1 - center / mu / 2;
        double secondOrder = plain ? 0 : 1;
        double[] ds = step.ds;
        double[] dz = step.dz;
        for (int e = 0; e < sides; e++) {
            target[e] = center - secondOrder * ds[e] * dz[e];
        }
        if (!solveFor(step, true)) {
            return false;
        }
        int correctors = Math.max(
                (int) Math.min(MOST_CORRECTORS, system.solvesPerFactorization() / SOLVES_PER_CORRECTOR),
                Math.min(step.primal, step.dual) < SHORT_STEP ? 2 : 0);
        for (int count = 0; count < correctors && correctCentrality(center); count++) {
            NewtonStep worse = step;
            step = trial;
            trial = worse;
        }
        return true;
    }

    /** Gondzio's corrector: aims at a longer step, and evens out the products that would stop it. */
    private boolean correctCentrality(double center) {
        if (Math.min(step.primal, step.dual) > 0.9) {
            return false;
        }
        trial = trial == step ? new NewtonStep(all, n, size) : trial;
        double primal = Math.min(1, 1.3 * step.primal + 0.2);
        double dual = Math.min(1, 1.3 * step.dual + 0.2);
        for (int e = 0; e < sides; e++) {
            double product = (s[e] + primal * step.ds[e]) * (z[e] + dual * step.dz[e]);
            if (product < center / BAND) {
                target[e] += center / BAND - product;
            } else if (product > center * BAND) {
                target[e] += Math.max(center * BAND - product, -center * BAND);
            }
        }
        return solveFor(trial, true) && trial.primal + trial.dual > 1.01 * (step.primal + step.dual);
    }

    /** The Newton step that brings each product s z to its target. */
    private boolean solveFor(NewtonStep out, boolean accurately) {
        out.formRightSide(target, eta, residual, system.softness);
        boolean usable = accurately ? system.solveAccurately(out.du) : system.solve(out.du);
        out.complete(eta, system.softness);
        return usable;
    }

    /** How far to go with v, whose entry e would reach zero at {@code longest}, while w takes its own longest step. */
    private double length(int e, double[] v, double[] dv, double longest, double[] w, double[] dw, double least) {
        double reach = sides == 0 ? 1 : 1 - Math.max(Math.min(error(), 1e-3), 1e-6);
        if (e < 0) {
            return reach;
        }
        double other = w[e] + (w == z ? step.dual : step.primal) * dw[e];
        double wanted = (least / other - v[e]) / dv[e];
        return wanted > LEAST_REACH * longest ? Math.min(wanted, reach * longest) : LEAST_REACH * longest;
    }

    private void advance() {
        double least = BLOCKER_SHARE * step.meanProductAfter(mu);
        double primal = length(step.primalBlocker, s, step.ds, step.primal, z, step.dz, least);
        double dual = length(step.dualBlocker, z, step.dz, step.dual, s, step.ds, least);
        crawls =
                primal < (dual > WHOLE_STEP ? LOPSIDED_STEP : CRAWLING_STEP) && primalResidual > 1e-12 ? crawls + 1 : 0;
        Dense.addMultiple(primal, step.du, u, 0, n);
        Dense.addMultiple(dual, step.du, u, n, size);
        Dense.addMultiple(primal, step.ds, s, 0, sides);
        Dense.addMultiple(dual, step.dz, z, 0, sides);
        gatherRowMultipliers();
    }

    /** Keeps the iterate as the best so far. */
    public void keep() {
        System.arraycopy(u, 0, kept, 0, size);
        System.arraycopy(trends.active, 0, keptActive, 0, sides);
    }

    /** Writes the unknowns of the kept iterate. */
    public void writeKept(double[] unknowns) {
        System.arraycopy(kept, 0, unknowns, 0, size);
    }

    /**
     * Writes the unknowns of the kept iterate, and the segment that each inequality seems to end on. An equality gets
     * {@link Segment#LOWER}.
     */
    public void writeKept(double[] unknowns, byte[] segment) {
        writeKept(unknowns);
        for (int k = 0; k < size; k++) {
            segment[k] = (byte) (isEquality(k) ? Segment.LOWER : Segment.INSIDE);
        }
        for (int e = 0; e < sides; e++) {
            int k = owner[e];
            if (keptActive[e] != 0 && (segment[k] == Segment.INSIDE || leansToUpper(k))) {
                segment[k] = (byte) (sign[e] > 0 ? Segment.LOWER : Segment.UPPER);
            }
        }
    }

    private boolean leansToUpper(int k) {
        return k < n ? problem.upper[k] - kept[k] < kept[k] - problem.lower[k] : kept[k] > 0;
    }

    /** The sides whose class has just changed, or is in doubt. */
    public int undecided() {
        return trends.undecided();
    }

    /** The size of y over that of x. */
    public double balance() {
        return balance;
    }

    public double primalResidual() {
        return primalResidual;
    }

    public double dualResidual() {
        return dualResidual;
    }

    /** The worst of the relative gap and residuals. The dual one says the least about the working set. */
    public double error() {
        return Math.max(gap, Math.max(primalResidual, dualResidual / 100));
    }
}
