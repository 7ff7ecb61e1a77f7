package org.qpblu.sqp.ampl;

import java.io.IOException;
import java.util.Arrays;
import org.qpblu.sqp.ampl.graph.GraphBuilder;
import org.qpblu.sqp.ampl.graph.IntList;
import org.qpblu.sqp.ampl.graph.Operator;

/** Reads the expressions of an .nl file, which are in prefix form, onto the stack of a graph builder. */
final class ExpressionReader {
    // The opcodes that are no single operator of the graph, or that have a list of operands.
    private static final int PLUS = 0;
    private static final int MINUS = 1;
    private static final int LESS = 6;
    private static final int MIN = 11;
    private static final int MAX = 12;
    private static final int NEGATE = 16;
    private static final int SUM = 54;
    private static final int FOR_ALL = 70;
    private static final int EXISTS = 71;

    private final NlInput in;
    private final NlHeader header;
    private final GraphBuilder graph;

    /** The node of each variable, defined ones included; -1 before the definition. */
    private final int[] nodes;

    private final String[] functionNames;

    /** For each unfinished operator: its opcode, its number of operands, and how many of them have been read. */
    private final IntList pending = new IntList();

    ExpressionReader(NlInput in, NlHeader header, GraphBuilder graph) {
        this.in = in;
        this.header = header;
        this.graph = graph;
        nodes = new int[header.variables + header.definedVariables];
        Arrays.setAll(nodes, j -> j < header.variables ? j : -1);
        functionNames = new String[header.functions];
        Arrays.fill(functionNames, "?");
    }

    /** Reads an F segment. Only a call of the function is refused. */
    void readFunction() throws IOException {
        int index = in.index(header.functions, "function");
        in.integer(Integer.BYTES);
        in.integer(Integer.BYTES);
        functionNames[index] = in.word();
        in.endLine();
    }

    /** Reads a V segment: a variable that stands for linear terms plus an expression. */
    void readDefinition() throws IOException {
        int index = in.index(nodes.length, "variable");
        if (nodes[index] >= 0) {
            throw in.error("variable " + index + " is defined already");
        }
        int terms = in.count("terms");
        in.integer(Integer.BYTES);
        in.endLine();
        graph.pushConstant(0);
        readTerms(terms, nodes.length);
        read();
        graph.add();
        nodes[index] = graph.pop();
    }

    /** Adds linear terms, in the variables below a limit, to the top of the stack. */
    void readTerms(int count, int limit) throws IOException {
        for (int k = 0; k < count; k++) {
            in.hasMore();
            graph.addTerm(readVariable(limit), in.finiteNumber());
            in.endLine();
        }
    }

    private int readVariable(int limit) throws IOException {
        int index = in.index(limit, "variable");
        if (nodes[index] < 0) {
            throw in.error("variable " + index + " is used before its definition");
        }
        return nodes[index];
    }

    /** Pushes one expression. */
    void read() throws IOException {
        do {
            if (readItem()) {
                finishOperators();
            }
            in.endLine();
        } while (pending.size() > 0);
    }

    /** Reads an operator, or else an operand, and tells which. */
    private boolean readItem() throws IOException {
        switch (in.letter()) {
            case 'n' -> graph.pushConstant(in.number());
            case 's' -> graph.pushConstant(in.integer(Short.BYTES));
            case 'l' -> graph.pushConstant(in.integer(Integer.BYTES));
            case 'v' -> graph.push(readVariable(nodes.length));
            case 'f' -> {
                String name = functionNames[in.index(header.functions, "function")];
                throw in.error("the imported function \"" + name + "\" is not supported");
            }
            case 'o' -> {
                int code = in.integer(header.opcodeBytes);
                pending.add(code);
                pending.add(operandCount(code));
                pending.add(0);
                return false;
            }
            default -> throw in.wrongLetter("an operator, a number or a variable");
        }
        return true;
    }

    private int operandCount(int code) throws IOException {
        if (!isList(code)) {
            return code == NEGATE
                    ? 1
                    : code == PLUS || code == MINUS || code == LESS
                            ? 2
                            : operator(code).arity();
        }
        in.endLine();
        in.hasMore();
        int count = in.count("operands");
        if (count == 0) {
            throw in.error("the list of operands is empty");
        }
        return count;
    }

    private static boolean isList(int code) {
        return code == SUM || code == MIN || code == MAX || code == FOR_ALL || code == EXISTS;
    }

    /** Counts the operand just pushed, and applies each operator that it completes. A list is taken pair by pair. */
    private void finishOperators() throws IOException {
        while (pending.size() > 0) {
            int done = pending.pop() + 1;
            int count = pending.get(pending.size() - 1);
            int code = pending.get(pending.size() - 2);
            if (isList(code) ? done > 1 : done == count) {
                apply(code);
            }
            if (done < count) {
                pending.add(done);
                return;
            }
            pending.pop();
            pending.pop();
        }
    }

    private void apply(int code) throws IOException {
        switch (code) {
            case PLUS, SUM -> graph.add();
            case NEGATE -> graph.scale(-1);
            case MINUS -> {
                graph.scale(-1);
                graph.add();
            }
            case LESS -> {
                apply(MINUS);
                graph.pushConstant(0);
                graph.apply(Operator.MAX);
            }
            default -> graph.apply(operator(code));
        }
    }

    private Operator operator(int code) throws IOException {
        return switch (code) {
            case 2 -> Operator.TIMES;
            case 3 -> Operator.DIVIDE;
            case 5 -> Operator.POWER;
            case MIN -> Operator.MIN;
            case MAX -> Operator.MAX;
            case 15 -> Operator.ABS;
            case 20, EXISTS -> Operator.OR;
            case 21, FOR_ALL -> Operator.AND;
            case 22 -> Operator.LESS;
            case 23 -> Operator.AT_MOST;
            case 24, 73 -> Operator.EQUAL;
            case 28 -> Operator.AT_LEAST;
            case 29 -> Operator.GREATER;
            case 30 -> Operator.UNEQUAL;
            case 34 -> Operator.NOT;
            case 35, 72 -> Operator.IF;
            case 37 -> Operator.TANH;
            case 38 -> Operator.TAN;
            case 39 -> Operator.SQRT;
            case 40 -> Operator.SINH;
            case 41 -> Operator.SIN;
            case 42 -> Operator.LOG10;
            case 43 -> Operator.LOG;
            case 44 -> Operator.EXP;
            case 45 -> Operator.COSH;
            case 46 -> Operator.COS;
            case 47 -> Operator.ATANH;
            case 48 -> Operator.ATAN2;
            case 49 -> Operator.ATAN;
            case 50 -> Operator.ASINH;
            case 51 -> Operator.ASIN;
            case 52 -> Operator.ACOSH;
            case 53 -> Operator.ACOS;
            case 79 -> Operator.LOGISTIC;
            case 80 -> Operator.SIGNED_POWER;
            default -> throw in.error("the operator o" + code + " (" + nameOf(code) + ") is not supported");
        };
    }

    private static String nameOf(int code) {
        return switch (code) {
            case 4 -> "mod";
            case 13 -> "floor";
            case 14 -> "ceil";
            case 55 -> "div";
            case 56 -> "precision";
            case 57 -> "round";
            case 58 -> "trunc";
            case 59 -> "count";
            case 60, 61 -> "numberof";
            case 62, 67 -> "atleast";
            case 63, 68 -> "atmost";
            case 64 -> "a piecewise-linear term";
            case 65 -> "an if between strings";
            case 66, 69 -> "exactly";
            case 74, 75 -> "alldiff";
            default -> "unknown";
        };
    }
}
