package org.qpblu.activeset;

import java.util.function.IntToDoubleFunction;
import org.qpblu.control.Stage;
import org.qpblu.control.Termination;

/** What the loop asks of its caller: leave to go on, and the check of a certificate on the caller's own data. */
public interface Supervisor {
    /** Whether another iteration may begin; if so, it is counted. */
    boolean allows(Stage stage);

    /** Why {@link #allows} last said no. */
    Termination refusal();

    /** Whether the time is up or the solve is cancelled, for long work that is no iteration. */
    boolean mustStop();

    /** Whether these multipliers, given by constraint and read only for the rows, prove that no point is feasible. */
    boolean provesInfeasible(IntToDoubleFunction multipliers);

    /** Whether the objective falls without end along this direction, which is read only for the variables. */
    boolean provesUnbounded(IntToDoubleFunction direction);
}
