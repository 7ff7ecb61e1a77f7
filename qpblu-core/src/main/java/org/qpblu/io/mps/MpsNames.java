package org.qpblu.io.mps;

import java.util.Arrays;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.qpblu.io.common.LegalNames;
import org.qpblu.io.common.StandIns;
import org.qpblu.io.text.Characters;

/** Repairs the names that some reader of MPS would misread. */
final class MpsNames {
    /** HiGHS takes a line that starts with one of these for a heading, however it is indented. */
    private static final Set<String> HEADINGS = Set.of("name", "objsense", "qsection", "qcmatrix", "csection");

    private MpsNames() {}

    /** Returns a name for a set of MPS that no row or column has: HiGHS would take the set's name for left out. */
    static String forSet(LegalNames legal, String wish) {
        LegalNames.Scope scope = new LegalNames.Scope();
        Stream.of(legal.columns(), legal.rows())
                .flatMap(Arrays::stream)
                .filter(name -> name.startsWith(wish))
                .forEachOrdered(scope::fresh);
        return scope.fresh(wish);
    }

    static String row(String name) {
        String legal = LegalNames.cleaned(
                name, c -> c == ' ' || LegalNames.isUnprintable(c) || Characters.isInvisible(c), '_');
        if (legal.toUpperCase(Locale.ROOT).contains("'MARKER'")) {
            legal = legal.replace('\'', '_');
        }
        // Clp joins a lone sign to the field after it.
        boolean misleads = name.isEmpty() || "$*#".indexOf(name.charAt(0)) >= 0 || name.equals("+") || name.equals("-");
        return misleads ? "_" + legal : legal;
    }

    static String column(String name) {
        String legal = row(name);
        return HEADINGS.contains(legal.toLowerCase(Locale.ROOT)) || StandIns.isReserved(legal) ? "_" + legal : legal;
    }
}
