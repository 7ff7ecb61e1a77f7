package org.qpblu;

/** The values that a variable may take. Any but {@link #CONTINUOUS} has the problem solved by branch and bound. */
public enum Domain {
    /** Any value within its bounds. */
    CONTINUOUS,
    /** A whole number within its bounds. */
    INTEGER,
    /** 0 or 1, within its bounds. */
    BINARY,
    /** Zero, or any value within its bounds. */
    SEMI_CONTINUOUS,
    /** Zero, or a whole number within its bounds. */
    SEMI_INTEGER;

    /** Whether every value is a whole number. */
    public boolean isInteger() {
        return this == INTEGER || this == BINARY || this == SEMI_INTEGER;
    }

    /** Whether zero is allowed whatever the bounds are. */
    public boolean isSemi() {
        return this == SEMI_CONTINUOUS || this == SEMI_INTEGER;
    }
}
