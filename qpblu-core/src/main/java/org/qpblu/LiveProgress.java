package org.qpblu;

import java.util.function.BooleanSupplier;
import org.qpblu.activeset.WorkingState;
import org.qpblu.arrays.Dense;
import org.qpblu.control.Stage;
import org.qpblu.control.WorkCounter;
import org.qpblu.data.UserData;
import org.qpblu.solve.DenseMethod;
import org.qpblu.solve.Session;
import org.qpblu.solve.Shortcut;
import org.qpblu.start.InteriorCrash;
import org.qpblu.tree.BranchAndBound;

/** Answers a listener's questions from the state of the running solve. */
record LiveProgress(Session session, Progress.Listener listener) implements Progress, BooleanSupplier {
    /** Asks the listener whether to go on. */
    @Override
    public boolean getAsBoolean() {
        return listener.proceed(this);
    }

    /** The session whose method iterates. A shortcut's smaller problem has the objective of the whole. */
    private Session working() {
        return session.method() instanceof Shortcut shortcut ? shortcut.part() : session;
    }

    private WorkingState point() {
        return working().general().point();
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
        if (isBranching()) {
            return session.method().objective();
        }
        UserData data = working().view();
        double[] x = working().method() instanceof DenseMethod dense ? dense.iterate() : unscaledIterate();
        return data.offset + Dense.dot(data.cost, x, 0, data.n) + Dense.dot(data.hessianTimes(x), x, 0, data.n) / 2;
    }

    @Override
    public double bound() {
        return session.method().bound();
    }

    @Override
    public long nodes() {
        return session.counter().count(WorkCounter.Event.NODE);
    }

    private boolean isBranching() {
        return session.method() instanceof BranchAndBound;
    }

    private double[] unscaledIterate() {
        InteriorCrash interior = working().general().interior();
        double[] x = interior != null ? interior.x() : point().values();
        double[] unscaled = new double[working().view().n];
        for (int j = 0; j < unscaled.length; j++) {
            unscaled[j] = x[j] * point().qp.scaling.valueUnit(j);
        }
        return unscaled;
    }

    @Override
    public double primalInfeasibility() {
        if (isBranching()) {
            return 0;
        }
        if (working().method() instanceof DenseMethod dense) {
            return dense.largestViolation();
        }
        InteriorCrash interior = working().general().interior();
        return interior != null ? interior.primalResidual() : point().largestViolation(true);
    }

    @Override
    public double dualInfeasibility() {
        if (isBranching() || working().method() instanceof DenseMethod) {
            return 0;
        }
        InteriorCrash interior = working().general().interior();
        return interior != null ? interior.dualResidual() : point().largestViolation(false);
    }

    @Override
    public int borders() {
        return lacksBorders() ? 0 : point().kkt.borders();
    }

    @Override
    public int yNonzeros() {
        return lacksBorders() ? 0 : point().kkt.yNonzeros();
    }

    @Override
    public int zNonzeros() {
        return lacksBorders() ? 0 : point().kkt.zNonzeros();
    }

    private boolean lacksBorders() {
        return isBranching()
                || working().method() instanceof DenseMethod
                || working().limits().stage() == Stage.INTERIOR;
    }
}
