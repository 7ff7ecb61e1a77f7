package org.qpblu.cli.report;

import org.qpblu.cli.answer.Check.Verdict;

/** One line of the results. */
public record Run(Instance instance, String solver, Outcome outcome) {
    /**
     * A problem as the solvers are given it.
     *
     * @param shift the multiple of the identity that is added to H, as the user wrote it
     */
    public record Instance(String problem, String shift) {
        /** The name, with any shift. */
        public String label() {
            return shift.equals("0") ? problem : problem + " + " + shift + " I";
        }
    }

    /** Whether the answer passed its check. */
    public boolean isSolved() {
        return outcome.verdict() == Verdict.SOLVED;
    }

    /** Whether {@code ldl} or extended precision stood in for the kernel. */
    public boolean wasAided() {
        return outcome.figure(Figure.KERNEL_FALLBACKS) > 0 || outcome.figure(Figure.EXTENDED_PRECISION) > 0;
    }
}
