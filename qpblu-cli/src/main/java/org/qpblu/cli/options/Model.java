package org.qpblu.cli.options;

import java.util.Random;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.qpblu.Problem;
import org.qpblu.io.Qcqp;
import org.qpblu.sdp.SemidefiniteProgram;
import org.qpblu.sqp.NonlinearProgram;
import org.qpblu.sqp.QcqpProgram;
import org.qpblu.sqp.ampl.NlProgram;

/** What a file holds, in the form for the solver that is to take it. */
public sealed interface Model {
    /**
     * A problem for the QP solver.
     *
     * @param start the file's initial point; empty if its format has none
     */
    record Quadratic(Problem problem, double[] start) implements Model {}

    /** The dual of the problem that an SDPA file states. */
    record Semidefinite(String name, SemidefiniteProgram program) implements Model {}

    /**
     * A program for the SQP solver.
     *
     * @param maximizes whether the file's objective is the negative of the program's
     * @param x the initial point, with the multipliers y
     * @param qcqp the data of the program, if it is known to be quadratic
     */
    record Nonlinear(
            String name,
            NonlinearProgram program,
            boolean maximizes,
            double[] x,
            double[] y,
            IntFunction<String> variableNames,
            IntFunction<String> rowNames,
            @Nullable Qcqp qcqp)
            implements Model {
        static Nonlinear of(NlProgram p) {
            return new Nonlinear(
                    p.name(),
                    p,
                    p.maximizes(),
                    p.initialPoint(),
                    p.initialMultipliers(),
                    p::variableName,
                    p::rowName,
                    null);
        }

        static Nonlinear of(Qcqp qcqp) {
            Problem p = qcqp.problem();
            return new Nonlinear(
                    p.name(),
                    new QcqpProgram(qcqp),
                    p.isMaximization(),
                    start(p.lower(), p.upper()),
                    new double[p.rows()],
                    p::variableName,
                    p::rowName,
                    qcqp);
        }

        /** Near the origin, but off it and off all symmetries: there the gradients of quadratic forms vanish. */
        private static double[] start(double[] lower, double[] upper) {
            Random random = new Random(0);
            double[] x = new double[lower.length];
            for (int j = 0; j < x.length; j++) {
                double nearest = Math.max(lower[j], Math.min(upper[j], 0));
                double step = random.nextDouble(0.25, 0.5) * Math.min(1, upper[j] - lower[j]);
                x[j] = nearest + step <= upper[j] ? nearest + step : nearest - step;
            }
            return x;
        }
    }
}
