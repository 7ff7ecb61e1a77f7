package org.qpblu.dense;

import java.util.function.BooleanSupplier;

/** Takes the diagonal pivots of a regularized matrix as they come, and replaces those that rounding has ruined. */
public final class StaticPivoting {
    /** A pivot this small beside the terms that formed it has no correct digit. */
    private static final double NOISE = 4e-16;

    /**
     * Where signs are to tell the inertia, the pivot of a dependent row must not pass for a positive one. It is the
     * rounding error of a long sum.
     */
    private static final double ROW_NOISE = 1e-14;

    /** A replacement stands well clear of the noise in the rest of its column. */
    private static final double REPLACEMENT = 1e-11;

    /** The replacement of a pivot that no term contributed to. */
    private static final double EMPTY_REPLACEMENT = 1e-8;

    private int variables;
    private boolean signed;
    private int negatives;

    /** Pivoting that needs {@link #reset} before use. */
    public StaticPivoting() {}

    /**
     * Starts a matrix in which the names below {@code variableCount} should have positive pivots. Unless it is
     * quasi-definite, a pivot of the other sign is meant, and is kept.
     */
    public void reset(int variableCount, boolean quasiDefinite) {
        variables = variableCount;
        signed = quasiDefinite;
        negatives = 0;
    }

    /** The number of pivots that were negative as found. A zero, or one of unknown sign, counts as its replacement. */
    public int negatives() {
        return negatives;
    }

    /** The pivot to use in place of {@code found}, which is a sum of terms of total size {@code magnitude}. */
    public double safe(int name, double found, double magnitude) {
        return takes(name, found, magnitude) ? found : replace(name, found, magnitude);
    }

    /** Whether that is {@code found} itself, which then counts as taken. */
    public boolean takes(int name, double found, double magnitude) {
        // The sign is read as a bit, since a branch on it could not be predicted.
        int negative = (int) (Double.doubleToRawLongBits(found) >>> 63);
        boolean sound = signed
                ? Math.abs(found) > NOISE * magnitude + Double.MIN_NORMAL && negative != (name - variables) >>> 31
                : Math.abs(found) > (name < variables ? NOISE : ROW_NOISE) * magnitude + Double.MIN_NORMAL;
        negatives += sound ? negative : 0;
        return sound;
    }

    private double replace(int name, double found, double magnitude) {
        double size = Math.max(Math.abs(found), REPLACEMENT * magnitude);
        double pivot = (name < variables ? 1 : -1) * (size > Double.MIN_NORMAL ? size : EMPTY_REPLACEMENT);
        negatives += (found == 0 || !signed ? pivot : found) < 0 ? 1 : 0;
        return pivot;
    }

    /** Eliminates a whole front. Returns false if cancelled. */
    public boolean eliminate(Front front, BooleanSupplier cancelled) {
        double[] magnitudes = front.magnitudes;
        for (int j = front.remaining - 1; j >= 0; j--) {
            double[] w = front.fetch(j, 0);
            double[] l = front.columns[j];
            double inverse = 1 / safe(front.names[j], w[j], magnitudes[j]);
            for (int i = 0; i < j; i++) {
                double multiplier = w[i] * inverse;
                l[i] = multiplier;
                magnitudes[i] += Math.abs(multiplier * w[i]);
            }
            front.push(inverse, 0);
            if (front.isPanelFull() && !front.flush(cancelled)) {
                return false;
            }
        }
        return front.flush(cancelled);
    }
}
