package org.qpblu.io;

import java.util.List;
import org.qpblu.Problem;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/** One problem that uses every feature, by hand in each format and through the API. */
final class Samples {
    static final double INF = Double.POSITIVE_INFINITY;

    static final String QPS = """
            NAME          plant
            OBJSENSE
                MAX
            ROWS
             N  profit
             L  oven
             G  demand
             E  blend
             L  window
            COLUMNS
                bread     profit    3.5            oven      2
                bread     demand    1
                cake      profit    -1             blend     1
                cake      oven      1.25
                rolls     blend     -4             window    1
                jam       window    0.001
            RHS
                RHS       profit    -7             oven      10
                RHS       demand    -1             window    6
            RANGES
                RNG       window    4
            BOUNDS
             UP BND       bread     4
             FR BND       cake
             MI BND       rolls
             UP BND       rolls     9
             FX BND       jam       2
            QUADOBJ
                bread     bread     -2
                bread     cake      0.5
                cake      cake      -6
            ENDATA
            """;

    static final String LP = """
            \\Problem name: plant
            Maximize
             profit: 3.5 bread - cake + 0 rolls + 0 jam + 7
               + [ -2 bread^2 + bread * cake - 6 cake ^ 2 ] / 2
            Subject To
             oven: 2 bread + 1.25 cake <= 10
             demand: bread >= -1
             blend: cake - 4 rolls = 0
             window: 2 <= rolls + 0.001 jam <= 6
            Bounds
             bread <= 4
             cake free
             -inf <= rolls <= 9
             jam = 2
            End
            """;

    /** The matrix [1 0 -2.5; 0 3 4] in the other formats. */
    static final String MATRIX_MARKET = """
            %%MatrixMarket matrix coordinate real general
            % a comment
            2 3 4
            1 1 1
            2 2 3
            1 3 -2.5
            2 3 4
            """;

    static final String RUTHERFORD_BOEING = """
            A small matrix                                                          key
                         4             1             1             2
            rra                        2             3             4             0
            (4I2)           (4I1)           (1P,2E10.3)
             1 2 3 5
            1212
             1.000E+00 3.000E+00
            -2.500E+00 4.000E+00
            """;

    private Samples() {}

    static Problem problem() {
        double[][] a = {{2, 1.25, 0, 0}, {1, 0, 0, 0}, {0, 1, -4, 0}, {0, 0, 1, 0.001}};
        double[][] h = {{-2, 0.5, 0, 0}, {0.5, -6, 0, 0}, new double[4], new double[4]};
        return Problem.builder(4)
                .name("plant")
                .maximize()
                .offset(7)
                .linear(new double[] {3.5, -1, 0, 0})
                .hessian(SymmetricMatrix.fromFull(h))
                .rows(SparseMatrix.fromDense(a), new double[] {-INF, -1, 0, 2}, new double[] {10, INF, 0, 6})
                .bounds(new double[] {0, -INF, -INF, 2}, new double[] {4, INF, 9, 2})
                .variableNames(List.of("bread", "cake", "rolls", "jam"))
                .rowNames(List.of("oven", "demand", "blend", "window"))
                .build();
    }
}
