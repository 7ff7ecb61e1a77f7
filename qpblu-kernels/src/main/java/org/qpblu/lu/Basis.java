package org.qpblu.lu;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.qpblu.arrays.Room;
import org.qpblu.spi.Factorization.Result;
import org.qpblu.spi.KernelOptions.Pivoting;

/** A square, nonsingular choice B of the columns of a wide matrix. It prefers columns with large entries. */
public final class Basis {
    /** Strict pivots choose the columns. Once they are known to be independent, looser ones factor them. */
    private static final LuPivotRule CHOOSING = new LuPivotRule(Pivoting.ROOK, 0.5, 1e-14);

    private static final LuPivotRule FACTORING = new LuPivotRule(Pivoting.PARTIAL, 0.1, 0);

    private final LuFactors ofTransposed = new LuFactors();
    private final LuFactors ofChosen = new LuFactors();
    private final MarkowitzLu choosing = new MarkowitzLu(ofTransposed);
    private final MarkowitzLu factoring = new MarkowitzLu(ofChosen);
    private final Columns chosen = new Columns();
    private final Columns transposed = new Columns();
    private double[] ones = Room.NO_REALS;

    /** A basis that has yet to be chosen. */
    public Basis() {}

    /** Chooses among the columns of {@code a}. The result is singular if its rows are dependent. */
    public Result choose(Columns a, BooleanSupplier cancelled) {
        transposed.setTransposed(a);
        if (!choosing.factor(transposed, a, CHOOSING, cancelled)) {
            return Result.CANCELLED;
        }
        chosen.reset(a.rows);
        for (int j = 0; j < a.count; j++) {
            for (int p = a.starts[j]; p < a.starts[j + 1] && contains(j); p++) {
                chosen.add(a.indices[p], a.values[p]);
            }
            chosen.endColumn();
        }
        transposed.setTransposed(chosen);
        if (!factoring.factor(chosen, transposed, FACTORING, cancelled)) {
            return Result.CANCELLED;
        }
        ones = Room.atLeast(ones, Math.max(a.rows, a.count));
        Arrays.fill(ones, 1);
        ofTransposed.finish(ones, ones);
        ofChosen.finish(ones, ones);
        return ofChosen.rank() == a.rows ? Result.FACTORED : Result.SINGULAR;
    }

    /** Whether a column was chosen. */
    public boolean contains(int column) {
        return ofTransposed.hasPivotInRow(column);
    }

    /** Solves B x = b in place: b has an entry for each row, and x one for each column, with zeros off the basis. */
    public void solve(double[] b) {
        ofChosen.solve(b);
    }

    /** Solves B'y = b in place: b has an entry for each column, of which only the chosen count. */
    public void solveTransposed(double[] b) {
        ofTransposed.solve(b);
    }

    /** The entries that a solve of each kind reads. */
    public long nonzeros() {
        return ofTransposed.nonzeros() + ofChosen.nonzeros();
    }

    /** The cost of {@link #choose}, in entries read by a solve. */
    public double work() {
        return choosing.work() + factoring.work();
    }
}
