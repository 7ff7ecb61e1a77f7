package org.qpblu.examples.sqp;

import static java.lang.StrictMath.exp;
import static java.lang.StrictMath.log;
import static java.lang.StrictMath.pow;
import static java.lang.StrictMath.sin;
import static java.lang.StrictMath.sqrt;
import static org.qpblu.examples.sqp.Formulas.minimize;

import java.util.ArrayList;
import java.util.List;
import org.qpblu.sqp.NonlinearSettings;
import org.qpblu.sqp.NonlinearSolution;
import org.qpblu.sqp.NonlinearSolver;
import org.qpblu.sqp.NonlinearStatus;

/** Problems from W. Hock and K. Schittkowski, "Test examples for nonlinear programming codes", with their starts. */
final class HockSchittkowski {
    private static final double INF = Double.POSITIVE_INFINITY;

    /** A program and its published optimum. */
    record Case(String name, double optimum, Formulas program) {
        NonlinearSolution solve(NonlinearSettings settings) {
            return NonlinearSolver.solveOnce(program, program.start(), settings);
        }

        boolean isReachedBy(NonlinearSolution solution) {
            return solution.status() == NonlinearStatus.FIRST_ORDER_POINT
                    && Math.abs(solution.objective() - optimum) <= 1e-7 * Math.max(1, Math.abs(optimum));
        }
    }

    private final List<Case> cases = new ArrayList<>();

    private HockSchittkowski() {}

    static List<Case> all() {
        HockSchittkowski set = new HockSchittkowski();
        set.addFirstHalf();
        set.addSecondHalf();
        set.addHundreds();
        set.addDegenerate();
        return List.copyOf(set.cases);
    }

    private Formulas add(String name, double optimum, Formulas.Formula objective, double... start) {
        Formulas program = minimize(objective, start);
        cases.add(new Case(name, optimum, program));
        return program;
    }

    private void addFirstHalf() {
        add("HS1", 0, x -> 100 * sq(x[2] - sq(x[1])) + sq(1 - x[1]), -2, 1).between(-1.5, INF, 2);
        add("HS6", 0, x -> sq(1 - x[1]), -1.2, 1).zero(x -> 10 * (x[2] - sq(x[1])));
        add("HS7", -sqrt(3), x -> log(1 + sq(x[1])) - x[2], 2, 2).zero(x -> sq(1 + sq(x[1])) + sq(x[2]) - 4);
        add("HS10", -1, x -> x[1] - x[2], -10, 10).nonnegative(x -> 1 - 3 * sq(x[1]) + 2 * x[1] * x[2] - sq(x[2]));
        add("HS11", -8.498464223, x -> sq(x[1] - 5) + sq(x[2]) - 25, 4.9, 0.1).nonnegative(x -> x[2] - sq(x[1]));
        add("HS12", -30, x -> sq(x[1]) / 2 + sq(x[2]) - x[1] * x[2] - 7 * x[1] - 7 * x[2], 0, 0)
                .nonnegative(x -> 25 - 4 * sq(x[1]) - sq(x[2]));
        add("HS14", 9 - 2.875 * sqrt(7), x -> sq(x[1] - 2) + sq(x[2] - 1), 2, 2)
                .nonnegative(x -> 1 - sq(x[1]) / 4 - sq(x[2]))
                .zero(x -> x[1] - 2 * x[2] + 1);
        add("HS18", 5, x -> 0.01 * sq(x[1]) + sq(x[2]), 2, 2)
                .nonnegative(x -> x[1] * x[2] - 25)
                .nonnegative(x -> squares(x) - 25)
                .between(2, 50, 1)
                .between(0, 50, 2);
        add("HS26", 0, x -> sq(x[1] - x[2]) + pow(x[2] - x[3], 4), -2.6, 2, 2)
                .zero(x -> (1 + sq(x[2])) * x[1] + pow(x[3], 4) - 3);
        add("HS39", -1, x -> -x[1], 2, 2, 2, 2)
                .zero(x -> x[2] - pow(x[1], 3) - sq(x[3]))
                .zero(x -> sq(x[1]) - x[2] - sq(x[4]));
        add("HS40", -0.25, x -> -product(x), 0.8, 0.8, 0.8, 0.8)
                .zero(x -> pow(x[1], 3) + sq(x[2]) - 1)
                .zero(x -> sq(x[1]) * x[4] - x[3])
                .zero(x -> sq(x[4]) - x[2]);
        add("HS43", -44, x -> squares(x) + sq(x[3]) - 5 * x[1] - 5 * x[2] - 21 * x[3] + 7 * x[4], 0, 0, 0, 0)
                .nonnegative(x -> 8 - squares(x) - x[1] + x[2] - x[3] + x[4])
                .nonnegative(x -> 10 - squares(x) - sq(x[2]) - sq(x[4]) + x[1] + x[4])
                .nonnegative(x -> 5 - 2 * sq(x[1]) - sq(x[2]) - sq(x[3]) - 2 * x[1] + x[2] + x[4]);
    }

    private void addSecondHalf() {
        add("HS63", 961.7151721, x -> 1000 - squares(x) - sq(x[2]) - x[1] * (x[2] + x[3]), 2, 2, 2)
                .zero(x -> 8 * x[1] + 14 * x[2] + 7 * x[3] - 56)
                .zero(x -> squares(x) - 25)
                .between(0, INF, 1, 2, 3);
        add("HS65", 0.9535288567, x -> sq(x[1] - x[2]) + sq(x[1] + x[2] - 10) / 9 + sq(x[3] - 5), -5, 5, 0)
                .nonnegative(x -> 48 - squares(x))
                .between(-4.5, 4.5, 1, 2)
                .between(-5, 5, 3);
        add71("HS71");
        Formulas.Formula f77 = x -> sq(x[1] - 1) + sq(x[1] - x[2]) + sq(x[3] - 1) + pow(x[4] - 1, 4) + pow(x[5] - 1, 6);
        add("HS77", 0.24150513, f77, 2, 2, 2, 2, 2)
                .zero(x -> sq(x[1]) * x[4] + sin(x[4] - x[5]) - 2 * sqrt(2))
                .zero(x -> x[2] + pow(x[3], 4) * sq(x[4]) - 8 - sqrt(2));
        constrainLike78(add("HS78", -2.91970041, x -> product(x), -2, 1.5, 2, -1, -1));
        Formulas.Formula f79 =
                x -> sq(x[1] - 1) + sq(x[1] - x[2]) + sq(x[2] - x[3]) + pow(x[3] - x[4], 4) + pow(x[4] - x[5], 4);
        add("HS79", 0.0787768209, f79, 2, 2, 2, 2, 2)
                .zero(x -> x[1] + sq(x[2]) + pow(x[3], 3) - 2 - 3 * sqrt(2))
                .zero(x -> x[2] - sq(x[3]) + x[4] + 2 - 2 * sqrt(2))
                .zero(x -> x[1] * x[5] - 2);
        constrainLike78(add("HS80", 0.0539498478, x -> exp(product(x)), -2, 2, 2, -1, -1))
                .between(-2.3, 2.3, 1, 2)
                .between(-3.2, 3.2, 3, 4, 5);
    }

    private Formulas add71(String name) {
        return add(name, 17.0140173, x -> x[1] * x[4] * (x[1] + x[2] + x[3]) + x[3], 1, 5, 5, 1)
                .nonnegative(x -> product(x) - 25)
                .zero(x -> squares(x) - 40)
                .between(1, 5, 1, 2, 3, 4);
    }

    private static Formulas constrainLike78(Formulas program) {
        return program.zero(x -> squares(x) - 10)
                .zero(x -> x[2] * x[3] - 5 * x[4] * x[5])
                .zero(x -> pow(x[1], 3) + pow(x[2], 3) + 1);
    }

    private void addHundreds() {
        add("HS100", 680.6300573, HockSchittkowski::objective100, 1, 2, 0, 4, 0, 1, 1)
                .nonnegative(x -> 127 - 2 * sq(x[1]) - 3 * pow(x[2], 4) - x[3] - 4 * sq(x[4]) - 5 * x[5])
                .nonnegative(x -> 282 - 7 * x[1] - 3 * x[2] - 10 * sq(x[3]) - x[4] + x[5])
                .nonnegative(x -> 196 - 23 * x[1] - sq(x[2]) - 6 * sq(x[6]) + 8 * x[7])
                .nonnegative(x -> 3 * x[1] * x[2] - 4 * sq(x[1]) - sq(x[2]) - 2 * sq(x[3]) - 5 * x[6] + 11 * x[7]);
        add("HS113", 24.3062091, HockSchittkowski::objective113, 2, 3, 5, 5, 1, 2, 7, 3, 6, 10)
                .nonnegative(x -> 105 - 4 * x[1] - 5 * x[2] + 3 * x[7] - 9 * x[8])
                .nonnegative(x -> -10 * x[1] + 8 * x[2] + 17 * x[7] - 2 * x[8])
                .nonnegative(x -> 8 * x[1] - 2 * x[2] - 5 * x[9] + 2 * x[10] + 12)
                .nonnegative(x -> 120 - 3 * sq(x[1] - 2) - 4 * sq(x[2] - 3) - 2 * sq(x[3]) + 7 * x[4])
                .nonnegative(x -> 40 - 5 * sq(x[1]) - 8 * x[2] - sq(x[3] - 6) + 2 * x[4])
                .nonnegative(x -> 30 - sq(x[1] - 8) / 2 - 2 * sq(x[2] - 4) - 3 * sq(x[5]) + x[6])
                .nonnegative(x -> 2 * x[1] * x[2] - sq(x[1]) - 2 * sq(x[2] - 2) - 14 * x[5] + 6 * x[6])
                .nonnegative(x -> 3 * x[1] - 6 * x[2] - 12 * sq(x[9] - 8) + 7 * x[10]);
    }

    private static double objective100(double[] x) {
        double first = sq(x[1] - 10) + 5 * sq(x[2] - 12) + pow(x[3], 4) + 3 * sq(x[4] - 11) + 10 * pow(x[5], 6);
        return first + 7 * sq(x[6]) + pow(x[7], 4) - 4 * x[6] * x[7] - 10 * x[6] - 8 * x[7];
    }

    private static double objective113(double[] x) {
        double first = sq(x[1]) + sq(x[2]) + x[1] * x[2] - 14 * x[1] - 16 * x[2] + sq(x[3] - 10) + 4 * sq(x[4] - 5);
        double second = sq(x[5] - 3) + 2 * sq(x[6] - 1) + 5 * sq(x[7]) + 7 * sq(x[8] - 11) + 2 * sq(x[9] - 10);
        return first + second + sq(x[10] - 7) + 45;
    }

    /**
     * Two problems with an equality c = 0 stated again as sinh c = 0. The solution stays, but the Jacobian has
     * dependent rows, and their linearizations contradict each other wherever c is not zero.
     */
    private void addDegenerate() {
        add71("HS71 twice").zero(x -> StrictMath.sinh(squares(x) / 40 - 1));
        constrainLike78(add("HS78 twice", -2.91970041, x -> product(x), -2, 1.5, 2, -1, -1))
                .zero(x -> StrictMath.sinh(squares(x) - 10));
    }

    private static double sq(double value) {
        return value * value;
    }

    private static double squares(double[] x) {
        double sum = 0;
        for (int j = 1; j < x.length; j++) {
            sum += sq(x[j]);
        }
        return sum;
    }

    private static double product(double[] x) {
        double product = 1;
        for (int j = 1; j < x.length; j++) {
            product *= x[j];
        }
        return product;
    }
}
