package org.qpblu;

import java.util.function.BooleanSupplier;
import org.qpblu.activeset.WorkingState;
import org.qpblu.arrays.Dense;
import org.qpblu.control.Stage;
import org.qpblu.control.WorkCounter;
import org.qpblu.data.UserData;
import org.qpblu.solve.Session;
import org.qpblu.start.InteriorCrash;

/** Answers a listener's questions from the state of the running solve. */
record LiveProgress(Session session, Progress.Listener listener) implements Progress, BooleanSupplier {
    /** Asks the listener whether to go on. */
    @Override
    public boolean getAsBoolean() {
        return listener.proceed(this);
    }

    private WorkingState point() {
        return session.method().point();
    }

    @Override
    public Phase phase() {
        return switch (session.limits().stage()) {
            case INTERIOR -> Phase.INTERIOR;
            case SWEEP -> Phase.SWEEP;
            case DUAL -> Phase.FEASIBILITY;
            case PRIMAL -> Phase.OPTIMALITY;
        };
    }

    @Override
    public Statistics statistics() {
        return new Statistics(session.counter(), seconds());
    }

    @Override
    public long iterations() {
        return session.counter().count(WorkCounter.Event.ITERATION);
    }

    @Override
    public double seconds() {
        return session.limits().clock.seconds();
    }

    @Override
    public double objective() {
        InteriorCrash interior = session.method().interior();
        double[] x = interior != null ? interior.x() : point().values();
        UserData data = session.view();
        double[] unscaled = new double[data.n];
        for (int j = 0; j < data.n; j++) {
            unscaled[j] = x[j] * point().qp.scaling.valueUnit(j);
        }
        double quadratic = Dense.dot(data.hessianTimes(unscaled), unscaled, 0, data.n);
        return data.offset + Dense.dot(data.cost, unscaled, 0, data.n) + quadratic / 2;
    }

    @Override
    public double primalInfeasibility() {
        InteriorCrash interior = session.method().interior();
        return interior != null ? interior.primalResidual() : point().largestViolation(true);
    }

    @Override
    public double dualInfeasibility() {
        InteriorCrash interior = session.method().interior();
        return interior != null ? interior.dualResidual() : point().largestViolation(false);
    }

    @Override
    public int borders() {
        return isInterior() ? 0 : point().kkt.borders();
    }

    @Override
    public int yNonzeros() {
        return isInterior() ? 0 : point().kkt.yNonzeros();
    }

    @Override
    public int zNonzeros() {
        return isInterior() ? 0 : point().kkt.zNonzeros();
    }

    private boolean isInterior() {
        return session.limits().stage() == Stage.INTERIOR;
    }
}
