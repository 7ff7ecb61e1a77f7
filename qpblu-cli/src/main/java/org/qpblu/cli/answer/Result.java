package org.qpblu.cli.answer;

import org.qpblu.Status;

/** What the answers of all the solvers have in common. All is in the file's own sense. */
public sealed interface Result permits Answer, NonlinearAnswer, SemidefiniteAnswer {
    /** The status, or the nearest that the QP solver has. */
    Status status();

    /** The status as it is printed. */
    default String label() {
        return status().label();
    }

    double objective();

    double[] x();

    double[] y();

    double[] z();

    long iterations();

    long factorizations();

    double seconds();
}
