package org.qpblu.examples.kernel;

import org.qpblu.conformance.KernelConformance;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.Kernels;

/** The published conformance tests, on the kernel that the service entry names. */
class GaussKernelTest extends KernelConformance {
    @Override
    protected Kernel kernel() {
        return Kernels.named("gauss");
    }
}
