package org.qpblu.sqp;

/** The variables that a step holds at their bounds, and the rows that it treats as equalities. */
record ActiveSet(boolean[] held, boolean[] active) {
    /** The rows with a multiplier, and the bounds against which the Lagrangian pushes the point. */
    static ActiveSet suggested(ScaledProgram program, Linearization at, double weight, double[] y) {
        ActiveSet set = new ActiveSet(new boolean[program.n], new boolean[program.m]);
        double[] slopes = at.lagrangianGradient(weight, y);
        for (int j = 0; j < program.n; j++) {
            set.held[j] = program.bounds().holds(j, at.x()[j], slopes[j]);
        }
        Ranges rows = program.rowBounds();
        for (int i = 0; i < program.m; i++) {
            set.active[i] = rows.isFixed(i) || (y[i] != 0 && Double.isFinite(rows.named(i, y[i])));
        }
        return set;
    }

    boolean hasRows() {
        for (boolean isActive : active) {
            if (isActive) {
                return true;
            }
        }
        return false;
    }
}
