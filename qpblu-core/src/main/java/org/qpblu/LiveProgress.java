package org.qpblu;

import org.qpblu.activeset.Supervisor.Stage;
import org.qpblu.arrays.Dense;
import org.qpblu.kkt.Effort;
import org.qpblu.prepare.Source;
import org.qpblu.start.InteriorCrash;

/** Answers a listener's questions from the state of the running solve. */
record LiveProgress(Parts parts, Strategy strategy) implements Progress {
    @Override
    public Phase phase() {
        return switch (parts.monitor().stage()) {
            case INTERIOR -> Phase.INTERIOR;
            case SWEEP -> Phase.SWEEP;
            case DUAL -> Phase.FEASIBILITY;
            case PRIMAL -> Phase.OPTIMALITY;
        };
    }

    @Override
    public Statistics statistics() {
        return new Statistics(parts.effort(), seconds());
    }

    @Override
    public long iterations() {
        return parts.effort().count(Effort.Event.ITERATION);
    }

    @Override
    public double seconds() {
        return parts.monitor().seconds();
    }

    @Override
    public double objective() {
        InteriorCrash interior = strategy.interior();
        double[] x = interior != null ? interior.x() : parts.point().values();
        Source source = parts.source();
        double[] unscaled = new double[source.n];
        for (int j = 0; j < source.n; j++) {
            unscaled[j] = x[j] * parts.model().scaling.valueUnit(j);
        }
        double quadratic = Dense.dot(source.hessianTimes(unscaled), unscaled, 0, source.n);
        return source.offset + Dense.dot(source.cost, unscaled, 0, source.n) + quadratic / 2;
    }

    @Override
    public double primalInfeasibility() {
        InteriorCrash interior = strategy.interior();
        return interior != null ? interior.primalResidual() : parts.point().largestViolation(true);
    }

    @Override
    public double dualInfeasibility() {
        InteriorCrash interior = strategy.interior();
        return interior != null ? interior.dualResidual() : parts.point().largestViolation(false);
    }

    @Override
    public int borders() {
        return isInterior() ? 0 : parts.kkt().borders();
    }

    @Override
    public int yNonzeros() {
        return isInterior() ? 0 : parts.kkt().yNonzeros();
    }

    @Override
    public int zNonzeros() {
        return isInterior() ? 0 : parts.kkt().zNonzeros();
    }

    private boolean isInterior() {
        return parts.monitor().stage() == Stage.INTERIOR;
    }
}
