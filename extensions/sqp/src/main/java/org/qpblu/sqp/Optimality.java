package org.qpblu.sqp;

import org.qpblu.matrix.SparseMatrix;

/** The checks behind the statuses. The scales are powers of two, so these are checks on the user's own numbers. */
final class Optimality {
    /** See {@link NonlinearSolution#violation()} and {@link NonlinearSolution#firstOrderError()}. */
    record Errors(double violation, double firstOrder) {
        double worst() {
            return Math.max(violation, firstOrder);
        }
    }

    private Optimality() {}

    static Errors errors(ScaledProgram program, Iterate iterate) {
        return errors(program, iterate, Double.POSITIVE_INFINITY);
    }

    /** Tiny functions pass at any point. So here, a function that was scaled up is measured in its new unit. */
    static Errors strictErrors(ScaledProgram program, Iterate iterate) {
        return errors(program, iterate, 1);
    }

    private static Errors errors(ScaledProgram program, Iterate iterate, double largestUnit) {
        Linearization at = iterate.at();
        double[] y = iterate.y();
        double unit = Math.min(largestUnit, program.objectiveScale());
        double objective = Math.max(unit, Math.abs(at.f()));
        double[] residual = at.lagrangianGradient(1, y);
        double[] terms = at.gradientTerms(1, y);
        double[] effect = new double[program.m];
        SparseMatrix jacobian = at.jacobian();
        double error = 0;
        for (int j = 0; j < program.n; j++) {
            double weight = 1 / Math.max(unit, terms[j]);
            error = Math.max(error, miss(program.bounds(), j, at.x()[j], residual[j], weight, objective));
            for (int k = jacobian.columnStart(j); k < jacobian.columnStart(j + 1); k++) {
                int i = jacobian.rowIndex(k);
                effect[i] = Math.max(effect[i], weight * Math.abs(jacobian.value(k)));
            }
        }
        for (int i = 0; i < program.m; i++) {
            error = Math.max(error, miss(program.rowBounds(), i, at.c()[i], y[i], effect[i], objective));
        }
        return new Errors(violation(program, at, largestUnit), error);
    }

    /** A multiplier must have little effect, or else be near the bound that its sign names. */
    private static double miss(Ranges ranges, int k, double value, double multiplier, double weight, double objective) {
        if (multiplier == 0) {
            return 0;
        }
        double slack = Math.max(0, Math.signum(multiplier) * (value - ranges.named(k, multiplier)));
        return Math.abs(multiplier) * Math.min(weight, slack / objective);
    }

    static double violation(ScaledProgram program, Linearization at) {
        return violation(program, at, Double.POSITIVE_INFINITY);
    }

    private static double violation(ScaledProgram program, Linearization at, double largestUnit) {
        double[] shortfall = program.rowBounds().shortfall(at.c());
        double[] terms = at.rowTerms();
        double worst = 0;
        for (int i = 0; i < program.m; i++) {
            double unit = Math.min(largestUnit, program.rowScale(i));
            worst = Math.max(worst, Math.abs(shortfall[i]) / Math.max(unit, terms[i]));
        }
        return worst;
    }

    /** The length of a projected gradient step on the scaled Lagrangian. */
    static double dualResidual(ScaledProgram program, Iterate iterate) {
        double[] downhill = Vectors.times(-1, iterate.at().lagrangianGradient(1, iterate.y()));
        return Vectors.largest(program.bounds().from(iterate.at().x()).nearest(downhill));
    }

    /** What the rows leave of the gradient, where a bound can take it. */
    static double[] boundMultipliers(ScaledProgram program, Iterate iterate, double weight) {
        double[] z = iterate.at().lagrangianGradient(weight, iterate.y());
        for (int j = 0; j < z.length; j++) {
            z[j] = Double.isFinite(program.bounds().named(j, z[j])) ? z[j] : 0;
        }
        return z;
    }

    /** The largest slope of the two-norm of the scaled violations that no bound blocks, over its terms or 1. */
    static double violationSlope(ScaledProgram program, Linearization at) {
        double[] shortfall = program.rowBounds().shortfall(at.c());
        double norm = Math.sqrt(Vectors.dot(shortfall, shortfall));
        double[] slopes = at.lagrangianGradient(0, shortfall);
        double[] terms = at.gradientTerms(0, shortfall);
        double worst = 0;
        for (int j = 0; j < program.n; j++) {
            double weight = 1 / Math.max(norm, terms[j]);
            worst = Math.max(worst, miss(program.bounds(), j, at.x()[j], slopes[j], weight, norm * norm));
        }
        return worst;
    }
}
