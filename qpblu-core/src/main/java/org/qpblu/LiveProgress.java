package org.qpblu;

import org.qpblu.activeset.Iterate;
import org.qpblu.activeset.Supervisor.Stage;
import org.qpblu.kkt.Effort;
import org.qpblu.kkt.KktSystem;
import org.qpblu.prepare.Dense;
import org.qpblu.prepare.Model;
import org.qpblu.prepare.Source;
import org.qpblu.start.InteriorCrash;

/** Answers a listener's questions from the state of the running solve. */
record LiveProgress(
        Source source, Model model, Iterate point, KktSystem kkt, Strategy strategy, Monitor monitor, Effort effort)
        implements Progress {
    @Override
    public Phase phase() {
        return switch (monitor.stage()) {
            case INTERIOR -> Phase.INTERIOR;
            case SWEEP -> Phase.SWEEP;
            case DUAL -> Phase.FEASIBILITY;
            case PRIMAL -> Phase.OPTIMALITY;
        };
    }

    @Override
    public Statistics statistics() {
        return new Statistics(effort, seconds());
    }

    @Override
    public long iterations() {
        return effort.count(Effort.Event.ITERATION);
    }

    @Override
    public double seconds() {
        return monitor.seconds();
    }

    @Override
    public double objective() {
        InteriorCrash interior = strategy.interior();
        double[] x = interior != null ? interior.x() : point.values();
        double[] unscaled = new double[source.n];
        for (int j = 0; j < source.n; j++) {
            unscaled[j] = x[j] * model.scaling.valueUnit(j);
        }
        double quadratic = Dense.dot(source.hessianTimes(unscaled), unscaled, 0, source.n);
        return source.offset + Dense.dot(source.cost, unscaled, 0, source.n) + quadratic / 2;
    }

    @Override
    public double primalInfeasibility() {
        InteriorCrash interior = strategy.interior();
        return interior != null ? interior.primalResidual() : point.largestViolation(true);
    }

    @Override
    public double dualInfeasibility() {
        InteriorCrash interior = strategy.interior();
        return interior != null ? interior.dualResidual() : point.largestViolation(false);
    }

    @Override
    public int borders() {
        return isInterior() ? 0 : kkt.borders();
    }

    @Override
    public int yNonzeros() {
        return isInterior() ? 0 : kkt.yNonzeros();
    }

    @Override
    public int zNonzeros() {
        return isInterior() ? 0 : kkt.zNonzeros();
    }

    private boolean isInterior() {
        return monitor.stage() == Stage.INTERIOR;
    }
}
