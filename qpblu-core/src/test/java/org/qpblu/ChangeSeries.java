package org.qpblu;

import static org.qpblu.DenseQp.INF;
import static org.qpblu.RandomProblems.gaussian;
import static org.qpblu.RandomProblems.integers;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.qpblu.RandomProblems.Shape;
import org.qpblu.matrix.SparseMatrix;

/** Makes random changes both to a solver and to a dense copy of its problem, which stays convex. */
final class ChangeSeries implements AutoCloseable {
    /** Everything that a caller can do between two solves. */
    enum Change {
        LINEAR,
        OFFSET,
        BOUNDS,
        ROW_BOUNDS,
        CONTRADICTION,
        HESSIAN_VALUES,
        HESSIAN_PATTERN,
        ROW_VALUES,
        ROW_PATTERN,
        ADD_ROWS,
        REMOVE_ROWS,
        ADD_VARIABLES,
        REMOVE_VARIABLES,
        PROBLEM,
        RANK_ONE,
        PRODUCT,
        RESET_UPDATES,
        ELASTIC,
        DUAL_REGULARIZATION,
        START_SET,
        START_POINT,
        START_COLD,
        STOP_EARLY,
        SETTINGS
    }

    private final Random random;
    private final Settings settings;
    private final Solver solver;
    private DenseQp qp;
    private DenseQp withoutUpdates;
    private Relaxation relaxation;

    /** The bounds are set around this point, so that most problems are feasible. */
    private double[] anchor;

    ChangeSeries(Random random, Settings settings, int mostVariables) {
        this.random = random;
        this.settings = settings;
        RandomProblems.Planted planted = RandomProblems.planted(random, mostVariables);
        qp = random.nextInt(4) == 0 ? planted.qp().mirrored() : planted.qp();
        anchor = planted.x();
        withoutUpdates = qp.grown(0, 0);
        relaxation = Relaxation.none(qp.m);
        solver = Solver.create(qp.problem(), settings);
    }

    void solveAndCheck() {
        relaxation.assertSolved(qp, solver.solve());
    }

    void apply(Change change) {
        switch (change) {
            case LINEAR -> {
                double[] step = random.nextBoolean() ? integers(random, qp.n, 3) : gaussian(random, qp.n, 1);
                Arrays.setAll(qp.c, j -> qp.c[j] + step[j]);
                solver.setLinear(qp.c);
            }
            case OFFSET -> {
                qp.offset = random.nextInt(100);
                solver.setOffset(qp.offset);
            }
            case BOUNDS -> moveAnchor();
            case ROW_BOUNDS -> rebound(0.3, 0);
            case CONTRADICTION -> rebound(0.2, 4);
            case HESSIAN_VALUES, HESSIAN_PATTERN -> replaceHessian(change == Change.HESSIAN_VALUES);
            case ROW_VALUES, ROW_PATTERN -> replaceRows(change == Change.ROW_VALUES);
            case ADD_ROWS -> addRows(random.nextInt(4));
            case REMOVE_ROWS -> removeRows(some(qp.m));
            case ADD_VARIABLES -> addVariables(random.nextInt(4));
            case REMOVE_VARIABLES -> removeVariables(some(qp.n - 1));
            case PROBLEM -> replaceProblem();
            case RANK_ONE -> addRankOne();
            case PRODUCT -> multiplyHessian();
            case RESET_UPDATES -> {
                Arrays.setAll(qp.h, j -> withoutUpdates.h[j].clone());
                solver.resetHessianUpdates();
            }
            case ELASTIC -> makeElastic();
            case DUAL_REGULARIZATION -> {
                double mu = random.nextInt(3) == 0 ? 0 : Math.pow(10, -random.nextInt(4));
                relaxation = new Relaxation(relaxation.weights(), mu, integers(random, qp.m, qp.m));
                solver.setDualRegularization(mu, relaxation.center());
            }
            case START_SET -> solver.startFrom(RandomProblems.workingSet(random, qp.n, qp.m));
            case START_POINT -> solver.startFrom(gaussian(random, qp.n, 3));
            case START_COLD -> solver.startCold();
            case STOP_EARLY -> {
                solver.setSettings(settings.withIterationLimit(random.nextInt(3)));
                solver.solve();
                solver.setSettings(settings);
            }
            case SETTINGS -> solver.setSettings(Solves.varied(random, settings));
        }
    }

    private void moveAnchor() {
        for (int j = 0; j < qp.n; j++) {
            if (random.nextInt(4) == 0) {
                anchor[j] += random.nextInt(-1, 2);
                RandomProblems.boundAround(random, qp, j, anchor[j]);
            }
        }
        solver.setBounds(qp.variablePart(qp.lower), qp.variablePart(qp.upper));
        rebound(0, 0);
    }

    /** Gives new bounds to the rows that cut off the anchor, and to a share of the rest. */
    private void rebound(double share, int shift) {
        for (int k = qp.n; k < qp.n + qp.m; k++) {
            double value = qp.value(k, anchor);
            if (value < qp.lower[k] || value > qp.upper[k] || random.nextDouble() < share) {
                RandomProblems.boundAround(random, qp, k, value + shift);
            }
        }
        solver.setRowBounds(qp.rowPart(qp.lower), qp.rowPart(qp.upper));
    }

    private void replaceHessian(boolean samePattern) {
        if (samePattern) {
            double[] scale = random.ints(qp.n, 3, 6).mapToDouble(k -> k / 4.0).toArray();
            for (int i = 0; i < qp.n; i++) {
                for (int j = 0; j < qp.n; j++) {
                    qp.h[i][j] = withoutUpdates.h[i][j] * scale[i] * scale[j];
                }
            }
        } else {
            RandomProblems.fillHessian(random, qp, RandomProblems.convexShape(random));
        }
        withoutUpdates = qp.grown(0, 0);
        solver.setHessian(qp.hessian());
    }

    private void replaceRows(boolean samePattern) {
        for (int i = 0; i < qp.m; i++) {
            double[] row = qp.a[i];
            if (random.nextInt(3) == 0) {
                qp.a[i] = samePattern
                        ? Arrays.stream(row)
                                .map(entry -> entry == 0 ? 0 : Math.copySign(random.nextInt(1, 4), entry))
                                .toArray()
                        : integers(random, qp.n, 4);
            }
        }
        solver.setRowMatrix(DenseQp.sparse(qp.a, qp.n));
        rebound(0, 0);
    }

    private void addRows(int count) {
        int before = qp.m;
        select(DenseQp.indices(qp.n), DenseQp.indices(before + count));
        for (int i = before; i < qp.m; i++) {
            qp.a[i] = integers(random, qp.n, 4);
            RandomProblems.boundAround(random, qp, qp.n + i, qp.value(qp.n + i, anchor));
        }
        solver.addRows(
                DenseQp.sparse(Arrays.copyOfRange(qp.a, before, qp.m), qp.n),
                Arrays.copyOfRange(qp.lower, qp.n + before, qp.n + qp.m),
                Arrays.copyOfRange(qp.upper, qp.n + before, qp.n + qp.m));
    }

    private void addVariables(int count) {
        int before = qp.n;
        select(DenseQp.indices(before + count), DenseQp.indices(qp.m));
        double[][] columns = new double[count][];
        for (int j = before; j < qp.n; j++) {
            columns[j - before] = integers(random, qp.m, 3);
            for (int i = 0; i < qp.m; i++) {
                qp.a[i][j] = columns[j - before][i];
            }
            qp.c[j] = random.nextInt(-3, 4);
            RandomProblems.boundAround(random, qp, j, 0);
        }
        SparseMatrix matrix = DenseQp.sparse(columns, qp.m).transpose();
        solver.addVariables(
                matrix,
                Arrays.copyOfRange(qp.c, before, qp.n),
                Arrays.copyOfRange(qp.lower, before, qp.n),
                Arrays.copyOfRange(qp.upper, before, qp.n));
    }

    private void removeRows(int[] rows) {
        select(DenseQp.indices(qp.n), without(qp.m, rows));
        solver.removeRows(rows);
    }

    private void removeVariables(int[] variables) {
        select(without(qp.n, variables), DenseQp.indices(qp.m));
        solver.removeVariables(variables);
        rebound(0, 0);
    }

    /** Up to two different indices below the limit, in any order. */
    private int[] some(int limit) {
        return limit == 0 ? new int[0] : random.ints(2, 0, limit).distinct().toArray();
    }

    private static int[] without(int count, int[] removed) {
        return IntStream.range(0, count)
                .filter(k -> Arrays.stream(removed).noneMatch(gone -> gone == k))
                .toArray();
    }

    private void select(int[] variables, int[] rows) {
        qp = qp.select(variables, rows);
        withoutUpdates = withoutUpdates.select(variables, rows);
        anchor = pick(anchor, variables, 0);
        relaxation = new Relaxation(
                pick(relaxation.weights(), rows, INF), relaxation.mu(), pick(relaxation.center(), rows, 0));
    }

    private static double[] pick(double[] values, int[] indices, double missing) {
        return Arrays.stream(indices)
                .mapToDouble(k -> k < values.length ? values[k] : missing)
                .toArray();
    }

    private void replaceProblem() {
        int n = Math.max(2, qp.n + random.nextInt(-1, 2));
        int m = Math.max(0, qp.m + random.nextInt(-1, 2));
        RandomProblems.Planted planted = RandomProblems.planted(random, n, m, Shape.SEMIDEFINITE);
        qp = random.nextInt(4) == 0 ? planted.qp().mirrored() : planted.qp();
        anchor = planted.x();
        withoutUpdates = qp.grown(0, 0);
        relaxation = Relaxation.none(m);
        solver.setProblem(qp.problem());
        solver.setElastic(relaxation.weights());
        solver.setDualRegularization(0, relaxation.center());
    }

    /** Adds curvature along t, or takes half of it away along Ht, as one term of BFGS does in full. */
    private void addRankOne() {
        double[] t = integers(random, qp.n, qp.n);
        double weight = qp.sense() * random.nextInt(1, 5) / 4;
        double curvature = Math.abs(Optimality.dot(qp.hessianTimes(t), t));
        if (curvature > 0.5 && random.nextBoolean()) {
            t = qp.hessianTimes(t);
            weight = -qp.sense() / (4 * Integer.highestOneBit((int) Math.ceil(curvature)));
        }
        qp.addToHessian(weight, t, t);
        solver.updateHessian(weight, t);
    }

    /** (I + vu')H(I + uv') = H + v(Hu)' + (Hu)v' + (u'Hu)vv'. */
    private void multiplyHessian() {
        double[] u =
                Arrays.stream(integers(random, qp.n, 3)).map(entry -> entry / 2).toArray();
        double[] v =
                Arrays.stream(integers(random, qp.n, 3)).map(entry -> entry / 4).toArray();
        double[] hu = qp.hessianTimes(u);
        qp.addToHessian(2, v, hu);
        qp.addToHessian(Optimality.dot(hu, u), v, v);
        solver.updateHessianProduct(u, v);
    }

    private void makeElastic() {
        double share = random.nextInt(3) / 2.0;
        double[] weights = new double[qp.m];
        Arrays.setAll(weights, i -> random.nextDouble() < share ? Math.pow(4, random.nextInt(-1, 5)) : INF);
        relaxation = new Relaxation(weights, relaxation.mu(), relaxation.center());
        solver.setElastic(weights);
    }

    @Override
    public void close() {
        solver.close();
    }
}
