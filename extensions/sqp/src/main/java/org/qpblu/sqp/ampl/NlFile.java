package org.qpblu.sqp.ampl;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.qpblu.sqp.ampl.graph.Graph;
import org.qpblu.sqp.ampl.graph.GraphBuilder;

/** The contents of an .nl file, as D. M. Gay describes them in "Writing .nl Files". The first objective is taken. */
final class NlFile {
    /** The magnitude from which a bound is infinite, as in the other formats. */
    private static final double INFINITE_BOUND = 1e20;

    private static final int ABSENT = -1;
    private static final int REAL_SUFFIX = 4;

    final NlHeader header;
    final double[] lower;
    final double[] upper;
    final double[] rowLower;
    final double[] rowUpper;
    final double[] x;
    final double[] y;
    final Graph graph;
    final int objective;
    final int[] rows;
    boolean maximize;

    /** The suffixes of variables and of rows, by name. */
    final Map<String, double[]> variableSuffixes = new HashMap<>();

    final Map<String, double[]> rowSuffixes = new HashMap<>();

    NlFile(NlInput in) throws IOException {
        header = new NlHeader(in);
        lower = new double[header.variables];
        upper = new double[header.variables];
        x = new double[header.variables];
        rowLower = new double[header.rows];
        rowUpper = new double[header.rows];
        y = new double[header.rows];
        Segments segments = new Segments(in);
        segments.read();
        rows = new int[header.rows];
        Arrays.setAll(rows, segments::function);
        objective = segments.function(header.rows);
        graph = segments.builder.build();
    }

    /** What is needed only while reading. The objectives are numbered after the rows. */
    private final class Segments {
        private final NlInput in;
        private final GraphBuilder builder = new GraphBuilder(header.variables);
        private final ExpressionReader expressions;
        private final int[] nonlinear = new int[header.rows + Math.max(header.objectives, 1)];
        private final int[] linear = new int[nonlinear.length];
        private long jacobianEntries;
        private long gradientEntries;
        private boolean hasBounds;
        private boolean hasRowBounds;

        Segments(NlInput in) {
            this.in = in;
            expressions = new ExpressionReader(in, header, builder);
            Arrays.fill(nonlinear, ABSENT);
            Arrays.fill(linear, ABSENT);
        }

        void read() throws IOException {
            while (in.hasMore()) {
                readSegment();
            }
            for (int i = 0; i < header.rows + header.objectives; i++) {
                require(nonlinear[i] != ABSENT, i < header.rows ? 'C' : 'O', i < header.rows ? i : i - header.rows);
            }
            in.requireLastLineEnd();
            require(hasBounds, 'b', ABSENT);
            require(hasRowBounds || header.rows == 0, 'r', ABSENT);
            if (jacobianEntries < header.jacobianEntries || gradientEntries < header.gradientEntries) {
                throw in.error("the file ends after " + (jacobianEntries + gradientEntries) + " of the "
                        + ((long) header.jacobianEntries + header.gradientEntries) + " nonzeros in its header");
            }
        }

        private void require(boolean present, char segment, int index) throws IOException {
            if (!present) {
                throw in.error("the file ends without the segment " + segment + (index == ABSENT ? "" : index));
            }
        }

        private void readSegment() throws IOException {
            switch (in.letter()) {
                case 'C' -> readExpression(unread(nonlinear, 0, header.rows, "constraint"));
                case 'O' -> {
                    int i = unread(nonlinear, header.rows, header.objectives, "objective");
                    maximize |= in.integer(Integer.BYTES) != 0 && i == header.rows;
                    readExpression(i);
                }
                case 'J' -> jacobianEntries += readLinear(unread(linear, 0, header.rows, "constraint"));
                case 'G' -> gradientEntries += readLinear(unread(linear, header.rows, header.objectives, "objective"));
                case 'V' -> expressions.readDefinition();
                case 'F' -> expressions.readFunction();
                case 'S' -> readSuffix();
                case 'x' -> readValues(in.count("values"), x, "variable", true);
                case 'd' -> readValues(in.count("values"), y, "constraint", true);
                case 'b' -> {
                    readBounds(lower, upper, "variable");
                    hasBounds = true;
                }
                case 'r' -> {
                    readBounds(rowLower, rowUpper, "constraint");
                    hasRowBounds = true;
                }
                case 'k', 'K' -> skipColumnCounts();
                default -> throw in.wrongLetter("the letter of a segment");
            }
        }

        private int unread(int[] nodes, int offset, int count, String what) throws IOException {
            int index = in.index(count, what);
            if (nodes[offset + index] != ABSENT) {
                throw in.error(what + " " + index + " has this segment twice");
            }
            return offset + index;
        }

        private void readExpression(int i) throws IOException {
            in.endLine();
            expressions.read();
            nonlinear[i] = builder.pop();
        }

        private int readLinear(int i) throws IOException {
            int count = in.count("terms");
            in.endLine();
            builder.pushConstant(0);
            expressions.readTerms(count, header.variables);
            if (nonlinear[i] != ABSENT) {
                // The usual order, in which one node serves for the whole function.
                builder.addTerm(nonlinear[i], 1);
                nonlinear[i] = builder.popAsNewNode();
                linear[i] = nonlinear[i];
            } else {
                linear[i] = builder.popAsNewNode();
            }
            return count;
        }

        /** Returns a node of its own for the sum of the two parts of a function. */
        int function(int i) {
            if (linear[i] != ABSENT && linear[i] == nonlinear[i]) {
                return linear[i];
            }
            builder.pushConstant(0);
            for (int part : new int[] {nonlinear[i], linear[i]}) {
                if (part != ABSENT) {
                    builder.addTerm(part, 1);
                }
            }
            return builder.popAsNewNode();
        }

        private void readValues(int count, double[] values, String what, boolean real) throws IOException {
            in.endLine();
            for (int k = 0; k < count; k++) {
                in.hasMore();
                values[in.index(values.length, what)] = real ? in.finiteNumber() : in.integer(Integer.BYTES);
                in.endLine();
            }
        }

        private void readSuffix() throws IOException {
            int kind = in.index(2 * REAL_SUFFIX, "kind of suffix");
            int count = in.count("values");
            String name = in.word();
            if (count > 0 && (name.equals("sosno") || name.equals("sos"))) {
                throw in.error("special ordered sets (the suffix " + name + ") are not supported");
            }
            boolean real = kind >= REAL_SUFFIX;
            switch (kind % REAL_SUFFIX) {
                case 0 -> readValues(count, suffix(variableSuffixes, name, header.variables), "variable", real);
                case 1 -> readValues(count, suffix(rowSuffixes, name, header.rows), "constraint", real);
                case 2 -> readValues(count, new double[header.objectives], "objective", real);
                default -> readValues(count, new double[1], "problem", real);
            }
        }

        private double[] suffix(Map<String, double[]> suffixes, String name, int length) {
            return suffixes.computeIfAbsent(name, key -> new double[length]);
        }

        private void readBounds(double[] low, double[] high, String what) throws IOException {
            in.endLine();
            for (int k = 0; k < low.length; k++) {
                char kind = in.letter();
                if (kind < '0' || kind > '4') {
                    throw in.wrongLetter("a kind of bound from 0 to 4");
                }
                double a = kind == '1' || kind == '3' ? Double.NEGATIVE_INFINITY : in.number();
                double b = kind == '4' ? a : kind == '2' || kind == '3' ? Double.POSITIVE_INFINITY : in.number();
                if (a > b || a >= INFINITE_BOUND || b <= -INFINITE_BOUND) {
                    throw in.error(what + " " + k + " has the bounds " + a + " and " + b + ", which no value meets");
                }
                low[k] = a <= -INFINITE_BOUND ? Double.NEGATIVE_INFINITY : a;
                high[k] = b >= INFINITE_BOUND ? Double.POSITIVE_INFINITY : b;
                in.endLine();
            }
        }

        private void skipColumnCounts() throws IOException {
            int count = in.count("columns");
            in.endLine();
            for (int k = 0; k < count; k++) {
                in.hasMore();
                in.integer(Integer.BYTES);
                in.endLine();
            }
        }
    }
}
