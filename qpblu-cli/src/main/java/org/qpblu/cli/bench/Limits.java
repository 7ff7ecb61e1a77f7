package org.qpblu.cli.bench;

import org.qpblu.cli.options.Arguments;
import org.qpblu.cli.options.Flag;

/** The durations of a benchmark, in seconds. */
record Limits(double solve, double repeat, double warmUp, double grace) {
    static Limits of(Arguments arguments) {
        return new Limits(
                arguments.seconds(Flag.TIME_LIMIT, 60),
                arguments.seconds(Flag.REPEAT_FOR, 0.2),
                arguments.seconds(Flag.WARM_UP, 2),
                arguments.seconds(Flag.GRACE, 20));
    }
}
