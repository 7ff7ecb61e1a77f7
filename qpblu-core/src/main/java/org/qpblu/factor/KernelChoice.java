package org.qpblu.factor;

import org.qpblu.control.Options;
import org.qpblu.data.UserData;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.Kernels;

/** Which built-in kernel serves where. No other class of the solver names one. */
public final class KernelChoice {
    /** Dense factors are the faster up to this order, and up to the larger one if H is this full. */
    private static final int DENSE_ORDER = 40;

    private static final int LARGEST_DENSE_ORDER = 500;
    private static final double DENSE_SHARE = 0.3;

    /** Without pivoting they are the faster up to this order. */
    private static final int DENSE_CHOLESKY_ORDER = 64;

    private KernelChoice() {}

    /** For the KKT matrices of working sets, in which at most n rows take part. */
    public static Kernel forWorkingSets(UserData data, Options options) {
        if (options.kernel() != null) {
            return options.kernel();
        }
        double n = data.n;
        double order = n + Math.min(data.m, n);
        double entries = 2.0 * data.hessian.lowerTriangle().nonzeros();
        boolean full = order <= LARGEST_DENSE_ORDER && entries >= DENSE_SHARE * n * n;
        return order <= DENSE_ORDER || full ? Kernels.named("dense") : general();
    }

    /**
     * For the interior method. The dense kernel would also take in the many rows that will never be working, and a
     * named one may not tell the inertia that an indefinite H needs.
     */
    public static Kernel forInteriorMethod(Kernel forWorkingSets, int n, int m, boolean convex, Options options) {
        return (options.kernel() == null ? m <= n : convex) ? forWorkingSets : general();
    }

    /** For testing whether an H of this order is convex. */
    public static Kernel forConvexity(int order) {
        return order <= DENSE_CHOLESKY_ORDER ? Kernels.named("dense") : general();
    }

    /** The one that can factor any matrix, and tell its rank and inertia. */
    public static Kernel general() {
        return Kernels.named("ldl");
    }

    /** The one that the interior method tries where factors are costly. */
    static Kernel iterative() {
        return Kernels.named("pcg");
    }
}
