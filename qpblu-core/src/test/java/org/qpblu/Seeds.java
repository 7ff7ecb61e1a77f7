package org.qpblu;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/**
 * Runs a property on seeded random cases. {@code -Dqpblu.seeds=F} multiplies their number by F, and
 * {@code -Dqpblu.seed=S} runs case S alone.
 */
final class Seeds {
    private Seeds() {}

    static Random random(long seed) {
        // The first numbers of Random are alike for neighbouring seeds.
        return new Random(new SplittableRandom(seed).nextLong());
    }

    static void check(int cases, Consumer<Random> property) {
        Integer only = Integer.getInteger("qpblu.seed");
        int first = only == null ? 0 : only;
        int count = only == null ? cases * Integer.getInteger("qpblu.seeds", 1) : 1;
        List<String> failures = new ArrayList<>();
        Throwable cause = null;
        for (int seed = first; seed < first + count; seed++) {
            try {
                property.accept(random(seed));
            } catch (AssertionError | RuntimeException e) {
                failures.add("seed " + seed + ": " + (e instanceof AssertionError ? e.getMessage() : e));
                cause = cause == null ? e : cause;
            }
        }
        if (cause != null) {
            String some = String.join("\n", failures.subList(0, Math.min(6, failures.size())));
            throw new AssertionError(failures.size() + " of " + count + " cases failed\n" + some, cause);
        }
    }
}
