package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.junit.jupiter.api.Test;
import org.qpblu.WorkingSet.Activity;

class WorkingSetTest {
    /** Makes a working set from the first letters of its activities. */
    private static WorkingSet of(String variables, String rows) {
        return WorkingSet.of(activities(variables), activities(rows));
    }

    private static Activity[] activities(String letters) {
        return letters.chars()
                .mapToObj(c -> Activity.values()["ILUT".indexOf(c)])
                .toArray(Activity[]::new);
    }

    @Test
    void editsMakeCopies() {
        Activity[] given = activities("LU");
        WorkingSet set = WorkingSet.of(given, given);
        given[0] = Activity.INACTIVE;
        assertEquals(of("LT", "IU"), set.withVariable(1, Activity.TEMPORARY).withRow(0, Activity.INACTIVE));
        assertEquals(of("LU", "LU"), set);
        assertEquals(of("LU", "LU").hashCode(), set.hashCode());
        assertNotEquals(of("LU", "LL"), set);
    }

    @Test
    void aShiftLeavesTheEndWithoutASourceAsItWas() {
        assertEquals(of("UTUT", "LLU"), of("ILUT", "LUI").shifted(2, -1));
        assertEquals(of("IL", "UT"), of("IL", "UT").shifted(2, Integer.MIN_VALUE));
    }

    @Test
    void badArgumentsAreRefused() {
        assertEquals(
                "rows[0] is null",
                assertThrows(IllegalArgumentException.class, () -> WorkingSet.of(new Activity[0], new Activity[1]))
                        .getMessage());
        assertThrows(IndexOutOfBoundsException.class, () -> of("L", "").row(0));
        assertThrows(IndexOutOfBoundsException.class, () -> of("L", "").withVariable(-1, Activity.UPPER));
        assertThrows(NullPointerException.class, () -> of("L", "").withVariable(0, null));
    }
}
