package org.qpblu;

import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Which bounds and rows are held. It is immutable, and any working set of the right size is a valid start. */
@SuppressWarnings("serial") // Its stored form is serialized, and never its fields.
public final class WorkingSet implements Serializable {
    /** The part that one variable or row plays. */
    public enum Activity {
        /** It is not held, and its multiplier is zero; or it is soft or elastic, and violated. */
        INACTIVE,
        /** It is held at its lower bound. Equalities and fixed variables that are held have this value. */
        LOWER,
        /** It is held at its upper bound. */
        UPPER,
        /** It is held between its bounds with a zero multiplier, because the objective does not determine it. */
        TEMPORARY
    }

    private final Activity[] variables;
    private final Activity[] rows;

    /** Keeps the arrays. */
    WorkingSet(Activity[] variables, Activity[] rows) {
        this.variables = variables;
        this.rows = rows;
    }

    /** A working set with these activities, which are copied. */
    public static WorkingSet of(Activity[] variables, Activity[] rows) {
        return new WorkingSet(checkedCopy("variables", variables), checkedCopy("rows", rows));
    }

    /** The number of variables. */
    public int variables() {
        return variables.length;
    }

    /** The number of rows. */
    public int rows() {
        return rows.length;
    }

    /** The activity of the bounds of variable {@code j}. */
    public Activity variable(int j) {
        return variables[Objects.checkIndex(j, variables.length)];
    }

    /** The activity of row {@code i}. */
    public Activity row(int i) {
        return rows[Objects.checkIndex(i, rows.length)];
    }

    /** A copy in which variable {@code j} has another activity. */
    public WorkingSet withVariable(int j, Activity activity) {
        return new WorkingSet(replaced(variables, j, activity), rows);
    }

    /** A copy in which row {@code i} has another activity. */
    public WorkingSet withRow(int i, Activity activity) {
        return new WorkingSet(variables, replaced(rows, i, activity));
    }

    /**
     * A copy moved towards the front, as a receding horizon moves by one stage: variable j takes the activity of
     * variable {@code j + variableShift}, and rows likewise. Those with no source keep their own activity. A negative
     * shift moves towards the back.
     */
    public WorkingSet shifted(int variableShift, int rowShift) {
        return new WorkingSet(moved(variables, variableShift), moved(rows, rowShift));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof WorkingSet that
                && Arrays.equals(variables, that.variables)
                && Arrays.equals(rows, that.rows);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(variables) + Arrays.hashCode(rows);
    }

    @Override
    public String toString() {
        return "variables " + Arrays.toString(variables) + ", rows " + Arrays.toString(rows);
    }

    @Serial
    private Object writeReplace() {
        return new StoredForms.WorkingSetForm(variables, rows);
    }

    @Serial
    private void readObject(ObjectInputStream in) throws InvalidObjectException {
        throw StoredForms.bypassed("a working set");
    }

    private static Activity[] checkedCopy(String what, Activity[] activities) {
        Activity[] copy = activities.clone();
        int missing = Arrays.asList(copy).indexOf(null);
        if (missing >= 0) {
            throw new IllegalArgumentException(what + "[" + missing + "] is null");
        }
        return copy;
    }

    private static Activity[] replaced(Activity[] activities, int index, Activity activity) {
        Activity[] copy = activities.clone();
        copy[Objects.checkIndex(index, copy.length)] = Objects.requireNonNull(activity, "activity");
        return copy;
    }

    private static Activity[] moved(Activity[] activities, int shift) {
        Activity[] copy = activities.clone();
        long kept = activities.length - Math.abs((long) shift);
        if (kept > 0) {
            System.arraycopy(activities, Math.max(shift, 0), copy, Math.max(-shift, 0), (int) kept);
        }
        return copy;
    }
}
