package org.qpblu.sqp.ampl.graph;

import java.util.ArrayList;
import java.util.List;

/**
 * Builds a graph as a stack machine would compute its expressions.
 *
 * <p>An operand on the stack is a constant plus a weighted sum of nodes. It becomes a node only when a nonlinear
 * operator takes it, so a sum is one node however it was bracketed, and constant expressions leave none.
 */
public final class GraphBuilder {
    /** A longer sum becomes a node before it is negated, so that nested differences take linear time. */
    private static final int SHORT_SUM = 64;

    private final int variables;
    private final List<Operator> operators = new ArrayList<>();
    private final DoubleList constants = new DoubleList();
    private final IntList starts = new IntList();
    private final IntList operands = new IntList();
    private final DoubleList weights = new DoubleList();

    // The stack. The terms of each entry follow those of the entry below it.
    private final IntList firstTerms = new IntList();
    private final DoubleList offsets = new DoubleList();
    private final IntList terms = new IntList();
    private final DoubleList factors = new DoubleList();

    /** Starts a graph whose first nodes are the variables. */
    public GraphBuilder(int variables) {
        this.variables = variables;
        starts.add(0);
        for (int j = 0; j < variables; j++) {
            finishNode(Operator.LINEAR, 0);
        }
    }

    public void pushConstant(double value) {
        firstTerms.add(terms.size());
        offsets.add(value);
    }

    public void push(int node) {
        pushConstant(0);
        addTerm(node, 1);
    }

    /** Adds a multiple of a node to the top of the stack. */
    public void addTerm(int node, double factor) {
        if (node >= variables && starts.get(node) == starts.get(node + 1)) {
            offsets.add(offsets.pop() + factor * constants.get(node));
        } else if (factor != 0) {
            terms.add(node);
            factors.add(factor);
        }
    }

    /** Replaces the two top entries by their sum. */
    public void add() {
        firstTerms.pop();
        offsets.add(offsets.pop() + offsets.pop());
    }

    /** Multiplies the top of the stack by a constant. */
    public void scale(double factor) {
        int count = termCount(0);
        // Multiplying out c (a - b) would lose the digits that a and b share.
        boolean single = count == 0 || (count == 1 && offset(0) == 0);
        if (!single && (Math.abs(factor) != 1 || count > SHORT_SUM)) {
            push(pop());
        }
        for (int t = firstTerm(0); t < terms.size(); t++) {
            factors.set(t, factor * factors.get(t));
        }
        offsets.add(factor * offsets.pop());
    }

    /** Replaces the operands at the top of the stack by the result of an operator. */
    public void apply(Operator operator) {
        boolean binary = operator.arity() == 2;
        boolean fixed = termCount(0) == 0;
        if (operator != Operator.IF && fixed && (!binary || termCount(1) == 0)) {
            double b = binary ? popConstant() : 0;
            pushConstant(operator.value(popConstant(), b));
        } else if (operator == Operator.TIMES && fixed) {
            scale(popConstant());
        } else if (operator == Operator.TIMES && termCount(1) == 0) {
            double factor = offset(1);
            offsets.set(firstTerms.size() - 2, 0);
            add();
            scale(factor);
        } else if (operator == Operator.DIVIDE && fixed) {
            scale(1 / popConstant());
        } else if (operator == Operator.POWER && fixed) {
            raise(offset(0));
        } else {
            pushNode(operator);
        }
    }

    private void raise(double exponent) {
        if (exponent == 1) {
            popConstant();
        } else if (exponent == 2) {
            popConstant();
            pushNode(Operator.SQUARE);
        } else {
            pushNode(Operator.FIXED_POWER);
        }
    }

    private void pushNode(Operator operator) {
        int third = operator.arity() > 2 ? pop() : -1;
        int second = operator.arity() > 1 ? pop() : -1;
        addOperand(pop(), 0);
        if (second >= 0) {
            addOperand(second, 0);
        }
        if (third >= 0) {
            addOperand(third, 0);
        }
        push(finishNode(operator, 0));
    }

    /** Takes the top of the stack, as a node. */
    public int pop() {
        if (termCount(0) == 1 && offset(0) == 0 && factors.get(firstTerm(0)) == 1) {
            popConstant();
            factors.pop();
            return terms.pop();
        }
        return popAsNewNode();
    }

    /** Takes the top of the stack, as a node that nothing else uses. */
    public int popAsNewNode() {
        int first = firstTerm(0);
        for (int t = first; t < terms.size(); t++) {
            addOperand(terms.get(t), factors.get(t));
        }
        terms.truncate(first);
        factors.truncate(first);
        return finishNode(Operator.LINEAR, popConstant());
    }

    /** Returns the graph of all the nodes so far. */
    public Graph build() {
        Operator[] kinds = operators.toArray(new Operator[0]);
        return new Graph(
                variables, kinds, constants.toArray(), starts.toArray(), operands.toArray(), weights.toArray());
    }

    private double popConstant() {
        firstTerms.pop();
        return offsets.pop();
    }

    private int firstTerm(int depth) {
        return firstTerms.get(firstTerms.size() - 1 - depth);
    }

    private int termCount(int depth) {
        return (depth == 0 ? terms.size() : firstTerm(depth - 1)) - firstTerm(depth);
    }

    private double offset(int depth) {
        return offsets.get(firstTerms.size() - 1 - depth);
    }

    private void addOperand(int node, double weight) {
        operands.add(node);
        weights.add(weight);
    }

    private int finishNode(Operator operator, double constant) {
        operators.add(operator);
        constants.add(constant);
        starts.add(operands.size());
        return operators.size() - 1;
    }
}
