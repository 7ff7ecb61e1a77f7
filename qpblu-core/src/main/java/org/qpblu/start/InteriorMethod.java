package org.qpblu.start;

import java.util.Arrays;
import org.qpblu.activeset.Iterate;
import org.qpblu.prepare.Dense;
import org.qpblu.prepare.Tune;

/**
 * A predictor-corrector method with proximal terms about the current iterate (Cipolla and Gondzio, "Proximal
 * Stabilized Interior Point Methods and Low-Frequency-Update Preconditioning Techniques").
 *
 * <p>Each finite bound of an inequality is a <em>side</em> with {@code sign (value - bound) = s}, a slack s and a
 * multiplier z. The unknowns of the Newton system are u = (x, -y).
 */
final class InteriorMethod {
    private static final double TO_BOUNDARY = 0.995;
    private static final int MOST_CORRECTORS = 3;

    /** Centrality correctors pull each product s z into this band about its target. */
    private static final double BAND = 10;

    final double[] u;

    private final Reduced problem;
    private final NewtonSystem system;
    private final int n;
    private final int size;
    private final int sides;
    private final int[] owner;
    private final double[] sign;
    private final double[] bound;
    private final double[] s;
    private final double[] z;
    private final double[] sideResidual;
    private final double[] target;
    private final double[] inverse;
    private final double[] image;
    private final double[] residual;
    private final double[] weight;
    private final double[] pull;
    private final boolean[] active;
    private Step step;
    private Step trial;
    private double mu;
    private double primalResidual;
    private double dualResidual;
    private double gap;
    private double balance = 1;
    private int undecided;
    private int crawls;

    /** A direction, and how far each half of it may be followed. */
    private static final class Step {
        final double[] du;
        final double[] ds;
        final double[] dz;
        double primal;
        double dual;
        int primalBlocker;
        int dualBlocker;

        Step(int size, int sides) {
            du = new double[size];
            ds = new double[sides];
            dz = new double[sides];
        }
    }

    InteriorMethod(Reduced problem, NewtonSystem system) {
        this.problem = problem;
        this.system = system;
        n = problem.n;
        size = problem.size;
        int count = 0;
        for (int k = 0; k < size; k++) {
            count += (hasSide(k, problem.lower) ? 1 : 0) + (hasSide(k, problem.upper) ? 1 : 0);
        }
        sides = count;
        owner = new int[sides];
        sign = new double[sides];
        bound = new double[sides];
        s = new double[sides];
        z = new double[sides];
        sideResidual = new double[sides];
        target = new double[sides];
        inverse = new double[sides];
        active = new boolean[sides];
        u = new double[size];
        image = new double[size];
        residual = new double[size];
        weight = new double[size];
        pull = new double[size];
        step = new Step(size, sides);
        trial = step;
        listSides();
    }

    private boolean isEquality(int k) {
        return problem.lower[k] == problem.upper[k];
    }

    private boolean hasSide(int k, double[] bounds) {
        return Double.isFinite(bounds[k]) && !isEquality(k);
    }

    private void listSides() {
        int e = 0;
        for (int k = 0; k < size; k++) {
            for (int direction = 1; direction >= -1; direction -= 2) {
                double[] bounds = direction > 0 ? problem.lower : problem.upper;
                if (hasSide(k, bounds)) {
                    owner[e] = k;
                    sign[e] = direction;
                    bound[e++] = bounds[k];
                }
            }
        }
    }

    private void resetWeights() {
        Arrays.fill(weight, 0, n, 0);
        for (int k = n; k < size; k++) {
            weight[k] = isEquality(k) ? Double.POSITIVE_INFINITY : 1e-100;
        }
    }

    /** Mehrotra's first iterate, from the least-squares point nearest to the smallest values that the bounds allow. */
    boolean start() {
        resetWeights();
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
        double leastS = 0;
        double leastZ = 0;
        double largest = 0;
        for (int e = 0; e < sides; e++) {
            int k = owner[e];
            double value = k < n ? u[k] : image[k];
            s[e] = sign[e] * (value - bound[e]);
            z[e] = sign[e] * (pull[k] - value);
            leastS = Math.min(leastS, s[e]);
            leastZ = Math.min(leastZ, z[e]);
            largest = Math.max(largest, Math.abs(value));
        }
        shiftInside(Math.max(-1.5 * leastS, 1e-2), Math.max(-1.5 * leastZ, 1e-2), Tune.get("far", 1e8) * (largest - leastS + 1));
        measure();
        return true;
    }

    /** A slack beyond {@code far} has no say in the shifts, and gets a multiplier that is small in proportion. */
    private void shiftInside(double shiftS, double shiftZ, double far) {
        double products = 0;
        double sumS = 0;
        double sumZ = 0;
        for (int e = 0; e < sides; e++) {
            s[e] += shiftS;
            z[e] += shiftZ;
            products += Math.min(s[e], far) * z[e];
            sumS += Math.min(s[e], far);
            sumZ += z[e];
        }
        for (int e = 0; e < sides; e++) {
            s[e] += Tune.get("s0", 1) * products / (2 * sumZ);
            z[e] = Tune.get("z0", 1) * (z[e] + products / (2 * sumS)) * Math.min(1, far / s[e]);
        }
        gatherRowMultipliers();
    }

    private void gatherRowMultipliers() {
        for (int e = sides - 1, last = -1; e >= 0 && owner[e] >= n; last = owner[e--]) {
            u[owner[e]] = (owner[e] == last ? u[last] : 0) - sign[e] * z[e];
        }
    }

    /** Forms the residuals, and their sizes beside the terms that form them. */
    private void measure() {
        problem.multiply(problem.diagonal, u, image);
        double primal = 0;
        double values = 1;
        double forces = 1;
        double linear = 0;
        double quadratic = 0;
        for (int j = 0; j < n; j++) {
            residual[j] = -(image[j] + problem.cost[j]);
            forces = larger(larger(forces, image[j]), problem.cost[j]);
            values = larger(values, u[j]);
            quadratic += image[j] * u[j];
            linear += problem.cost[j] * u[j];
        }
        for (int k = n; k < size; k++) {
            residual[k] = isEquality(k) ? problem.lower[k] - image[k] : 0;
            primal = larger(primal, residual[k]);
            quadratic -= image[k] * u[k];
        }
        double products = 0;
        for (int e = 0; e < sides; e++) {
            int k = owner[e];
            if (k < n) {
                residual[k] += sign[e] * z[e];
            }
            sideResidual[e] = sign[e] * ((k < n ? u[k] : image[k]) - bound[e]) - s[e];
            primal = Math.abs(sideResidual[e]) > 1e-14 * s[e] ? larger(primal, sideResidual[e]) : primal;
            products += s[e] * z[e];
        }
        balance = Math.pow(Math.max(Dense.largest(u, n, size), 1e-3 * forces) / values, Tune.get("pow", 1));
        mu = products / Math.max(sides, 1);
        primalResidual = primal / values;
        dualResidual = Dense.largest(residual, 0, n) / forces;
        gap = products / (1e-3 + Math.abs(linear) + Math.abs(quadratic));
    }

    private static double larger(double size, double entry) {
        return Math.abs(entry) > size ? Math.abs(entry) : size;
    }

    /** Takes one step; false if the linear algebra has broken down or was cancelled. */
    boolean iterate() {
        resetWeights();
        for (int e = 0; e < sides; e++) {
            inverse[e] = 1 / s[e];
            weight[owner[e]] += z[e] * inverse[e];
        }
        while (system.factor(weight, balance)) {
            if (findStep()) {
                advance();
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
        if (sides == 0) {
            return solveFor(step, true);
        }
        solveFor(step, false);
        double products = 0;
        for (int e = 0; e < sides; e++) {
            products += (s[e] + step.primal * step.ds[e]) * (z[e] + step.dual * step.dz[e]);
        }
        double share = Math.min(1, products / sides / mu);
        double center = Math.min(share * share * share, Tune.get("maxsig", 1)) * mu;
        double affine = Math.min(step.primal, step.dual);
        double trust = affine < Tune.get("tr", 0) ? Math.max(step.primal * step.dual, 0) : 1;
        if (Tune.get("trust", 0) == 1) trust = affine < Tune.get("tr", 0) ? affine : 1;
        if (Tune.get("trust", 0) == 2) trust = Math.min(1, affine / Tune.get("tr", 0));
        if (crawls >= Tune.get("crawl", 3)) {
            crawls = -2;
            center = Tune.get("raise", 30) * mu;
            trust = 0;
        }
        for (int e = 0; e < sides; e++) {
            target[e] = center - trust * step.ds[e] * step.dz[e];
        }
        if (!solveFor(step, true)) {
            return false;
        }
        int correctors = (int) Math.min(MOST_CORRECTORS, system.solvesPerFactorization() / Tune.get("spf", 3));
        if (Math.min(step.primal, step.dual) < Tune.get("short", 0.1)) {
            correctors = Math.max(correctors, (int) Tune.get("nc", 2));
        }
        for (int count = 0; count < correctors && correctCentrality(center); count++) {
            Step worse = step;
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
        trial = trial == step ? new Step(size, sides) : trial;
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
    private boolean solveFor(Step out, boolean accurately) {
        double[] du = out.du;
        Arrays.fill(pull, 0);
        for (int e = 0; e < sides; e++) {
            pull[owner[e]] += sign[e] * ((target[e] - z[e] * sideResidual[e]) * inverse[e] - z[e]);
        }
        for (int j = 0; j < n; j++) {
            du[j] = residual[j] + pull[j];
        }
        for (int k = n; k < size; k++) {
            du[k] = residual[k] + pull[k] / weight[k];
        }
        boolean usable = true;
        if (accurately) {
            usable = system.solveAccurately(du);
        } else {
            system.solve(du);
        }
        double primalRate = 1;
        double dualRate = 1;
        out.primalBlocker = -1;
        out.dualBlocker = -1;
        for (int e = 0; e < sides; e++) {
            int k = owner[e];
            double change = k < n ? du[k] : (pull[k] + du[k]) / weight[k];
            double ds = sign[e] * change + sideResidual[e];
            double dz = (target[e] - z[e] * ds) * inverse[e] - z[e];
            out.ds[e] = ds;
            out.dz[e] = dz;
            if (-ds > primalRate * s[e]) {
                primalRate = -ds * inverse[e];
                out.primalBlocker = e;
            }
            if (-dz > dualRate * z[e]) {
                dualRate = -dz / z[e];
                out.dualBlocker = e;
            }
        }
        out.primal = 1 / primalRate;
        out.dual = 1 / dualRate;
        return usable;
    }

    private void advance() {
        double share = sides == 0 ? 1 : Math.max(Tune.get("tb", TO_BOUNDARY), 1 - Math.max(error(), 1e-4));
        double primal = share * step.primal;
        double dual = share * step.dual;
        if (Tune.get("gam", 0.05) > 0 && sides > 0) {
            double products = 0;
            for (int e = 0; e < sides; e++) {
                products += (s[e] + step.primal * step.ds[e]) * (z[e] + step.dual * step.dz[e]);
            }
            double least = Tune.get("gam", 0.05) * products / sides;
            int b = step.primalBlocker;
            double low = Tune.get("low", 0.9);
            double high = 1 - Math.max(Math.min(error(), 1e-3), 1e-6);
            primal = b < 0 ? high : Math.max(low * step.primal, Math.min(high * step.primal, (least / (z[b] + step.dual * step.dz[b]) - s[b]) / step.ds[b]));
            b = step.dualBlocker;
            dual = b < 0 ? high : Math.max(low * step.dual, Math.min(high * step.dual, (least / (s[b] + step.primal * step.ds[b]) - z[b]) / step.dz[b]));
            if (!(primal + dual > 0)) { primal = low * step.primal; dual = low * step.dual; }
        }
        if (Tune.get("same", 0) > 0) {
            primal = Math.min(primal, dual);
            dual = primal;
        }
        crawls = primal < Tune.get("slow", 0.35) && primalResidual > 1e-12 ? crawls + 1 : 0;
        Dense.addMultiple(primal, step.du, u, 0, n);
        Dense.addMultiple(dual, step.du, u, n, size);
        undecided = 0;
        double cb = Math.pow(balance, Tune.get("cb", 1));
        boolean late = error() < Tune.get("mem", 1e-3);
        for (int e = 0; e < sides; e++) {
            // Near the solution, whichever of s and z tends to zero shrinks much faster than the other.
            double keptS = 1 + primal * step.ds[e] * inverse[e];
            double keptZ = 1 + dual * step.dz[e] / z[e];
            s[e] *= keptS;
            z[e] *= keptZ;
            boolean clear = keptS < keptZ / 2 || keptZ < keptS / 2;
            boolean smaller = s[e] * cb < z[e];
            boolean now = clear ? keptS < keptZ : late ? active[e] : smaller;
            undecided += now != active[e] || (!clear && now != smaller) ? 1 : 0;
            active[e] = now;
        }
        gatherRowMultipliers();
    }

    /** Writes the segment that each inequality seems to end on, and {@link Iterate#LOWER} for the equalities. */
    void classify(byte[] segment) {
        for (int k = 0; k < size; k++) {
            segment[k] = (byte) (isEquality(k) ? Iterate.LOWER : Iterate.INSIDE);
        }
        for (int e = 0; e < sides; e++) {
            if (active[e] && (segment[owner[e]] == Iterate.INSIDE || z[e] > z[e - 1])) {
                segment[owner[e]] = (byte) (sign[e] > 0 ? Iterate.LOWER : Iterate.UPPER);
            }
        }
    }

    /** The sides whose class has just changed, or is in doubt. */
    int undecided() {
        return undecided;
    }

    double primalResidual() {
        return primalResidual;
    }

    double dualResidual() {
        return dualResidual;
    }

    /** The worst of the relative residuals and the relative gap. */
    double error() {
        return Math.max(gap, Math.max(primalResidual, Tune.get("dw", 0.01) * dualResidual));
    }

    @Override
    public String toString() {
        return String.format("p %.1e d %.1e gap %.1e mu %.1e und %d steps %.3f %.3f boost %.0e err %.0e |x| %.0e |y| %.0e", primalResidual, dualResidual, gap, mu, undecided, step.primal, step.dual, system.boost, system.error, Dense.largest(u, 0, n), Dense.largest(u, n, size));
    }
}
