package org.qpblu.cli.bench;

import java.io.IOException;
import org.qpblu.cli.report.Outcome;

/** A solver in a benchmark. Whatever the solver does, short of an interrupt of this thread, ends in an outcome. */
interface Contender {
    /** The name in the results. */
    String name();

    /** All that decides its outcomes besides the problem, so that only runs that still hold are reused. */
    String identity() throws IOException;

    Outcome run(Task task) throws IOException, InterruptedException;

    /** Ends any process that it keeps between runs. */
    default void dismiss() {}
}
