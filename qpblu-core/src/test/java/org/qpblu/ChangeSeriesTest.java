package org.qpblu;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.qpblu.ChangeSeries.Change;

/** After any series of changes, the answer is that of a fresh solver. */
class ChangeSeriesTest {
    @ParameterizedTest
    @EnumSource(Change.class)
    void oneKindOfChangeAmongNewCosts(Change change) {
        for (Settings settings : List.of(Solves.DEFAULT, Solves.GENERAL)) {
            Seeds.check(20, random -> run(random, settings, 8, change, change, Change.LINEAR));
        }
    }

    @ParameterizedTest
    @MethodSource("org.qpblu.Solves#routes")
    void allKindsOfChange(Settings settings) {
        Seeds.check(60, random -> run(random, settings, 20, Change.values()));
    }

    private static void run(Random random, Settings settings, int solves, Change... kinds) {
        List<String> history = new ArrayList<>();
        try (ChangeSeries factorizer = new ChangeSeries(random, settings, 20)) {
            for (int solve = 0; solve < solves; solve++) {
                for (int count = random.nextInt(solve == 0 ? 0 : 1, 4); count > 0; count--) {
                    Change change = kinds[random.nextInt(kinds.length)];
                    history.add(change.name());
                    factorizer.apply(change);
                }
                history.add("solve");
                factorizer.solveAndCheck();
            }
        } catch (AssertionError | RuntimeException e) {
            List<String> latest = history.subList(Math.max(0, history.size() - 8), history.size());
            throw new AssertionError(e + " after " + history.size() + " calls, the last being " + latest, e);
        }
    }
}
