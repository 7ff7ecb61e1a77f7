package org.qpblu.examples.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.junit.jupiter.api.Test;
import org.qpblu.conformance.KernelConformance;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.Kernels;
import org.qpblu.spi.KktMatrix;

/** The published conformance tests, on the kernel that the service entry names. */
class GaussKernelTest extends KernelConformance {
    @Override
    protected Kernel kernel() {
        return Kernels.named("gauss");
    }

    @Test
    void readsItsOwnOption() {
        KktMatrix matrix = new KktMatrix();
        matrix.reset(1);
        matrix.addColumn(0, 1);
        try (Factorization factors = kernel().create(largestOrder("0"))) {
            factors.analyse(matrix);
            assertEquals(Factorization.Result.UNSUITED, factors.factor(matrix, () -> false));
        }
        assertThrows(IllegalArgumentException.class, () -> kernel().create(largestOrder("many")));
    }

    private static KernelOptions largestOrder(String value) {
        return KernelOptions.defaults().withOwnOption("largest-order", value);
    }
}
