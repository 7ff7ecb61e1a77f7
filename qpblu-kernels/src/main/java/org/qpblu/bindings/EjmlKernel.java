package org.qpblu.bindings;

import org.qpblu.spi.Factorization;
import org.qpblu.spi.KernelOptions;

/** The kernel {@code ejml}. */
public final class EjmlKernel extends OptionalKernel {
    /** For the service loader. */
    public EjmlKernel() {
        super("ejml", "EJML's sparse LU with partial pivoting");
    }

    @Override
    void load() throws UnavailableException {
        require("org.ejml.sparse.csc.factory.LinearSolverFactory_DSCC", "org.ejml:ejml-dsparse", "ejml.dsparse");
        require("org.ejml.data.DMatrixSparseCSC", "org.ejml:ejml-core", "ejml.core");
    }

    @Override
    Factorization start(KernelOptions options) {
        return new EjmlFactorization(options.ordering());
    }
}
