package org.qpblu.ldl;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qpblu.catalog.ProductionKernel;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KktMatrix;

class MatchedScalingTest {
    /** Each row and column of a control problem is multiplied by a power of ten, up to this one either way. */
    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4})
    void badlyScaledMatricesNeedFewerDelaysAndLessFill(int decades) {
        KktMatrix matrix = Samples.heat(30, 2, v -> v % 3 != 0, 0);
        double[] scale = new Random(decades)
                .doubles(matrix.order(), -decades, decades)
                .map(e -> StrictMath.pow(10, e))
                .toArray();
        double[] b = Measures.imageOfOnes(matrix);
        for (int j = 0; j < matrix.order(); j++) {
            b[j] *= scale[j];
            for (int p = matrix.columnStarts()[j]; p < matrix.columnStarts()[j + 1]; p++) {
                matrix.values()[p] *= scale[j] * scale[matrix.rowIndices()[p]];
            }
        }
        KernelOptions off = KernelOptions.defaults();
        KernelOptions on = off.withMatching(true);
        LdlFactorization plain = new LdlFactorization(off);
        plain.analyse(matrix);
        plain.factor(matrix, () -> false);
        LdlFactorization matched = Measures.factored(new LdlFactorization(on), matrix);
        Factorization plainLu = Measures.factored(new ProductionKernel.Lu().create(off), matrix);
        Factorization matchedLu = Measures.factored(new ProductionKernel.Lu().create(on), matrix);
        System.out.printf(
                "scales to 1e%d, without and with matching: ldl %d and %d delays, %d and %d entries; lu %d and %d%n",
                decades,
                plain.elimination.delays,
                matched.elimination.delays,
                plain.nonzeros(),
                matched.nonzeros(),
                plainLu.nonzeros(),
                matchedLu.nonzeros());
        assertTrue(10 * matched.elimination.delays < plain.elimination.delays);
        assertTrue(matched.nonzeros() < plain.nonzeros() && matchedLu.nonzeros() < plainLu.nonzeros());
        for (Factorization factors : new Factorization[] {matched, matchedLu}) {
            double[] x = b.clone();
            factors.solve(x);
            for (int j = 0; j < x.length; j++) {
                assertEquals(1, x[j] * scale[j], 1e-8);
            }
        }
    }
}
