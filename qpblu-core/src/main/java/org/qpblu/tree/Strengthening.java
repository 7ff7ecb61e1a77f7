package org.qpblu.tree;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.qpblu.tree.Relaxation.Outcome;

/** Raises the bound of the root by the {@link Perspective} and by rounds of {@link RoundingCuts}. */
final class Strengthening {
    private static final int MOST_ROUNDS = 12;

    /** The rounds end when one gains less than this share of all that they have gained. */
    private static final double SETTLED = 0.02;

    private Strengthening() {}

    /** Changes a relaxation that has just been solved for this node to its optimum. */
    static void apply(Formulation form, Relaxation relaxation, Node root, Subsolves subsolves) {
        VariableBounds bounds = new VariableBounds(form);
        Perspective perspective = new Perspective(form, bounds, subsolves);
        RoundingCuts rounding = new RoundingCuts(form, bounds);
        Outcome outcome = perspective.strengthen(relaxation, root);
        double first = relaxation.bound();
        List<Cut> cuts = new ArrayList<>();
        for (int round = 0; outcome == Outcome.OPTIMAL && round < MOST_ROUNDS; round++) {
            double last = relaxation.bound();
            if (!cuts.addAll(rounding.separate(relaxation.answer().x()))) {
                break;
            }
            outcome = relaxation.solveWith(cuts, IntStream.range(0, cuts.size()).toArray(), root);
            if (!(relaxation.bound() - last > SETTLED * (relaxation.bound() - first))) {
                break;
            }
        }
        if (outcome == Outcome.OPTIMAL && !cuts.isEmpty()) {
            double[] y = relaxation.answer().y();
            int[] pulling = IntStream.range(0, cuts.size())
                    .filter(c -> y[form.data.m + c] != 0)
                    .toArray();
            if (relaxation.solveWith(cuts, pulling, root) == Outcome.OPTIMAL) {
                perspective.strengthen(relaxation, root);
            }
        }
    }
}
