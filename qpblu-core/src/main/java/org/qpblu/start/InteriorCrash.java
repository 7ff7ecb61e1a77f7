package org.qpblu.start;

import java.util.function.BooleanSupplier;
import org.qpblu.activeset.Iterate;
import org.qpblu.activeset.Supervisor;
import org.qpblu.kkt.Effort;
import org.qpblu.prepare.Model;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.KernelOptions;

/** Proposes the working set of the basis crash. */
public final class InteriorCrash {
    private final Model model;

    public InteriorCrash(Model model, Kernel k, KernelOptions o, Effort e, Supervisor s, BooleanSupplier c) {
        this.model = model;
    }

    public boolean propose(Iterate point, boolean presolve) {
        new BasisCrash(model).propose(point);
        return true;
    }

    public double[] x() {
        return new double[model.n];
    }

    public double primalResidual() {
        return 0;
    }

    public double dualResidual() {
        return 0;
    }
}
