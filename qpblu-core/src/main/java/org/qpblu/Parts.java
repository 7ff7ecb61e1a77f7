package org.qpblu;

import org.qpblu.activeset.Iterate;
import org.qpblu.kkt.Effort;
import org.qpblu.kkt.KktSystem;
import org.qpblu.prepare.Model;
import org.qpblu.prepare.Source;
import org.qpblu.spi.Ability;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.Kernels;

/**
 * The collaborators that every stage of a solve works with.
 *
 * @param proximal whether proximal terms keep the KKT matrix nonsingular, as they must for an iterative kernel
 */
record Parts(
        Source source,
        Model model,
        Kernel kernel,
        KktSystem kkt,
        Iterate point,
        SoundPoint sound,
        Verifier verifier,
        Monitor monitor,
        Effort effort,
        boolean proximal) {
    /** Dense factors are the faster up to this order, and up to the larger one if H is this full. */
    private static final int DENSE_ORDER = 40;

    private static final int LARGEST_DENSE_ORDER = 500;
    private static final double DENSE_SHARE = 0.3;

    static Parts of(Source source, Settings settings) {
        Model model = new Model(source.n, source.m);
        Effort effort = new Effort();
        Monitor monitor = new Monitor(effort);
        Kernel kernel = settings.kernel().orElseGet(() -> Kernels.named(isDense(source) ? "dense" : "ldl"));
        KktSystem kkt = new KktSystem(model, kernel, settings.kernelOptions(), settings.updateLimit(), effort, monitor);
        Iterate point = new Iterate(model, kkt, effort);
        boolean iterative = kernel.abilities().contains(Ability.ITERATIVE);
        SoundPoint sound = new SoundPoint(point, monitor, iterative);
        Verifier verifier = new Verifier(source, model, point, sound, monitor);
        boolean proximal = iterative || settings.repair() == Settings.Repair.REGULARIZATION;
        return new Parts(source, model, kernel, kkt, point, sound, verifier, monitor, effort, proximal);
    }

    /** At most n rows can be working. */
    private static boolean isDense(Source source) {
        double n = source.n;
        double order = n + Math.min(source.m, n);
        double entries = 2.0 * source.hessian.lowerTriangle().nonzeros();
        return order <= DENSE_ORDER || (order <= LARGEST_DENSE_ORDER && entries >= DENSE_SHARE * n * n);
    }
}
