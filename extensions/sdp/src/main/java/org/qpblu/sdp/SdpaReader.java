package org.qpblu.sdp;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads SDPA's sparse format, which states: minimize c'x subject to x<sub>1</sub>F<sub>1</sub> + ... +
 * x<sub>m</sub>F<sub>m</sub> - F<sub>0</sub> semidefinite. That is the dual of the program returned, which has
 * C = -F<sub>0</sub>, A<sub>i</sub> = F<sub>i</sub> and b = c. So the file's x is -y, and its optimum is minus the
 * objective.
 */
public final class SdpaReader {
    private static final String SEPARATORS = ",(){}\uFEFF\u00A0";

    private record Place(int matrix, int block, int row, int column) {
        /** A record's own hash, with its factor of 31, would give many entries of a dense matrix the same value. */
        @Override
        public int hashCode() {
            return ((matrix * 92_821 + block) * 92_821 + row) * 92_821 + column;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Place p
                    && matrix == p.matrix
                    && block == p.block
                    && row == p.row
                    && column == p.column;
        }
    }

    private final BufferedReader text;
    private final String name;
    private final List<String> words = new ArrayList<>();
    private int line;
    private int used;

    private SdpaReader(Reader text, String name) {
        this.text = new BufferedReader(text);
        this.name = name;
    }

    /**
     * Reads a program, and leaves the reader open.
     *
     * @param name what messages call the file
     * @throws IOException also for a fault in the text, with a message of the form {@code name:line: cause}
     */
    public static SemidefiniteProgram read(Reader text, String name) throws IOException {
        return new SdpaReader(text, name).program();
    }

    private SemidefiniteProgram program() throws IOException {
        int m = whole(header("the number of constraints"), "the number of constraints", 0, Integer.MAX_VALUE);
        int blocks = whole(header("the number of blocks"), "the number of blocks", 1, Integer.MAX_VALUE);
        // The lists grow as they are read, so that a damaged count cannot exhaust the memory.
        List<Integer> sizes = new ArrayList<>();
        long total = 0;
        while (sizes.size() < blocks) {
            int size = whole(header("a block size"), "a block size", -Integer.MAX_VALUE, Integer.MAX_VALUE);
            total += Math.abs(size);
            if (size == 0 || total > Integer.MAX_VALUE) {
                throw error(size == 0 ? "a block size is 0" : "the block sizes add up to more than 2^31");
            }
            sizes.add(size);
        }
        endOfList("block sizes", blocks);
        SemidefiniteProgram.Builder builder =
                SemidefiniteProgram.builder(sizes.stream().mapToInt(Math::abs).toArray());
        for (int i = 0; i < m; i++) {
            builder.addConstraint(number(header("entry " + (i + 1) + " of c")));
        }
        endOfList("entries of c", m);
        Set<Place> seen = new HashSet<>();
        while (nextLine()) {
            if (words.size() != 5) {
                throw error("an entry is the 5 numbers \"matrix block row column value\", but this line has "
                        + words.size());
            }
            int matrix = whole(words.get(0), "the matrix", 0, m);
            int block = whole(words.get(1), "the block", 1, blocks) - 1;
            int i = whole(words.get(2), "the row", 1, Math.abs(sizes.get(block))) - 1;
            int j = whole(words.get(3), "the column", 1, Math.abs(sizes.get(block))) - 1;
            double value = number(words.get(4));
            if (value != 0 && i != j && sizes.get(block) < 0) {
                throw error("block " + (block + 1) + " is declared diagonal, but this entry is off its diagonal");
            }
            if (value != 0 && !seen.add(new Place(matrix, block, Math.min(i, j), Math.max(i, j)))) {
                throw error("this entry or its mirror image was given before; give one triangle, and each entry once");
            }
            if (matrix == 0) {
                builder.cost(block, i, j, -value);
            } else {
                builder.entry(matrix - 1, block, i, j, value);
            }
        }
        if (seen.isEmpty()) {
            throw error("the file ends before the entries of the matrices");
        }
        return builder.build();
    }

    /** The next number of the header, in which words such as "= mDIM" may follow the numbers of a line. */
    private String header(String expected) throws IOException {
        if (!hasNumber() && !nextLine()) {
            throw error("the file ends before " + expected);
        }
        return words.get(used++);
    }

    private boolean hasNumber() {
        return used < words.size() && "+-.0123456789".indexOf(words.get(used).charAt(0)) >= 0;
    }

    private void endOfList(String kind, int count) throws IOException {
        if (hasNumber()) {
            throw error("there are more or fewer " + kind + " than the " + count + " declared");
        }
    }

    /** Splits the next line that holds more than a comment. */
    private boolean nextLine() throws IOException {
        words.clear();
        used = 0;
        while (words.isEmpty()) {
            String next = text.readLine();
            if (next == null) {
                return false;
            }
            line++;
            if (next.startsWith("*INTEGER") || next.startsWith("*RANK")) {
                throw error("SCIP-SDP's integer and rank constraints are not supported");
            }
            int start = 0;
            for (int at = 0; at <= next.length(); at++) {
                char c = at < next.length() ? next.charAt(at) : ' ';
                boolean comment = c == '=' || at == start && (c == '"' || c == '*' || c == '#');
                if (comment || c <= ' ' || (c < '0' || c > '9') && SEPARATORS.indexOf(c) >= 0) {
                    if (at > start) {
                        words.add(next.substring(start, at));
                    }
                    start = at + 1;
                }
                if (comment) {
                    break;
                }
            }
        }
        return true;
    }

    private int whole(String word, String what, int least, int most) throws IOException {
        double value = number(word);
        if (value != Math.rint(value) || value < least || value > most) {
            throw error(what + " is " + word + ", but must be a whole number from " + least + " to " + most);
        }
        return (int) value;
    }

    private double number(String word) throws IOException {
        // Four numbers in five are indices.
        int digits = 0;
        int index = 0;
        while (digits < Math.min(word.length(), 9) && word.charAt(digits) >= '0' && word.charAt(digits) <= '9') {
            index = 10 * index + word.charAt(digits++) - '0';
        }
        if (digits == word.length()) {
            return index;
        }
        try {
            // Fortran writes D for the exponent. Java alone would also take a final d or f.
            double value =
                    Double.parseDouble(word.replace('D', 'e').replace('d', 'e').replace('\u2212', '-'));
            if (Double.isFinite(value) && Character.toLowerCase(word.charAt(word.length() - 1)) != 'f') {
                return value;
            }
        } catch (NumberFormatException e) {
            throw error("\"" + word.substring(0, Math.min(40, word.length())) + "\" is not a number");
        }
        throw error("\"" + word + "\" is not a finite number");
    }

    private IOException error(String cause) {
        return new IOException(name + ":" + line + ": " + cause);
    }
}
