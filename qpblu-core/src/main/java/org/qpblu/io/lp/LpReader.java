package org.qpblu.io.lp;

import java.util.HashSet;
import java.util.Set;
import org.qpblu.Problem;
import org.qpblu.io.common.Entries;
import org.qpblu.io.common.Lookalikes;
import org.qpblu.io.common.QuadraticTerms;
import org.qpblu.io.common.Rows;
import org.qpblu.io.common.Variables;
import org.qpblu.io.lp.LpLexer.Token;
import org.qpblu.io.text.BadInputException;
import org.qpblu.io.text.Diagnostics;
import org.qpblu.io.text.Line;
import org.qpblu.io.text.Lines;
import org.qpblu.matrix.SymmetricMatrix;

/** Reads the LP format of CPLEX, with quadratic terms. Variables are numbered as they first appear. */
public final class LpReader {
    private final Diagnostics diagnostics;
    private final Line line;
    private final LpLexer lexer;
    private final Variables variables;
    private final Entries linear;
    private final Entries hessian;
    private final Rows rows;
    private final QuadraticTerms quadratic;
    private final Set<String> labels = new HashSet<>();

    private boolean hasObjective;
    private boolean maximize;
    private double offset;
    private int statementLine;

    /** What the relations of one row or bound have said so far; NaN where they have said nothing. */
    private final class Interval {
        double lower = Double.NaN;
        double upper = Double.NaN;

        void restrict(Token relation, double value, boolean valueOnLeft) throws BadInputException {
            boolean below = relation != (valueOnLeft ? Token.AT_LEAST : Token.AT_MOST);
            boolean above = relation != (valueOnLeft ? Token.AT_MOST : Token.AT_LEAST);
            if ((below && !Double.isNaN(lower)) || (above && !Double.isNaN(upper))) {
                throw diagnostics.error(statementLine, "the two relations of a range must both be <= or both be >=");
            }
            lower = below ? value : lower;
            upper = above ? value : upper;
        }
    }

    public LpReader(Lines lines, QuadraticTerms quadratic) {
        this.quadratic = quadratic;
        diagnostics = lines.diagnostics();
        line = lines.line();
        lexer = new LpLexer(lines);
        variables = new Variables(diagnostics, false);
        linear = new Entries(diagnostics);
        hessian = new Entries(diagnostics);
        rows = new Rows(diagnostics);
    }

    public Problem read() throws BadInputException {
        lexer.advance();
        if (!lexer.is(Token.SECTION)) {
            throw lexer.expected("Minimize or Maximize");
        }
        while (lexer.section() != LpSection.END) {
            LpSection section = lexer.section();
            statementLine = line.number();
            lexer.advance();
            if (section == LpSection.MINIMIZE || section == LpSection.MAXIMIZE) {
                readObjective(section == LpSection.MAXIMIZE);
            }
            // Some writers print the headings of sections that are empty.
            if (!section.unsupported.isEmpty() && !lexer.is(Token.SECTION)) {
                throw line.error(section.unsupported + " are not supported: " + Diagnostics.quote(lexer.text()));
            }
            while (!lexer.isAtSection()) {
                statementLine = line.number();
                switch (section) {
                    case CONSTRAINTS -> readRow();
                    case BOUNDS -> readBound();
                    case GENERALS -> variables.markInteger(declaredVariable(), statementLine);
                    case BINARIES -> variables.markBinary(declaredVariable(), statementLine);
                    case SEMI_CONTINUOUS -> variables.markSemiContinuous(declaredVariable());
                    default -> throw lexer.expected("+, - or a line that starts with Subject To");
                }
            }
        }
        int extra = lexer.drain();
        if (extra > 0) {
            diagnostics.warn(extra, "the text after End is ignored");
        }
        return finish();
    }

    private void readObjective(boolean maximum) throws BadInputException {
        if (hasObjective) {
            throw diagnostics.error(statementLine, "multiple objectives are not supported");
        }
        hasObjective = true;
        maximize = maximum;
        lexer.skip(Token.LABEL);
        offset = readSum(true, false);
        lexer.allowSectionWithinLine();
        if (!Double.isFinite(offset)) {
            throw diagnostics.error(statementLine, "the constant of the objective must be finite");
        }
    }

    /** Reads {@code sum R number}, {@code number R sum} or {@code number R sum R number}, for relations R. */
    private void readRow() throws BadInputException {
        Entries entries = rows.entries;
        String rowName = lexer.is(Token.LABEL) ? lexer.text() : "c" + (rows.size() + 1);
        if (lexer.is(Token.LABEL) && !labels.add(lexer.text())) {
            line.warn("there is already a row %s; both are kept", lexer.text());
        }
        lexer.skip(Token.LABEL);
        int first = entries.size();
        int terms = termCount();
        Interval interval = new Interval();
        boolean signed = lexer.isSign();
        double constant = readSum(false, false);
        Token relation = relation();
        if (termCount() > terms) {
            interval.restrict(relation, lexer.signedNumber(), false);
        } else {
            double left = constant;
            signed = lexer.isSign();
            constant = readSum(false, true);
            if (termCount() == terms && !lexer.isRelation()) {
                interval.restrict(relation, constant, false);
                constant = left;
            } else {
                interval.restrict(relation, left, true);
                if (lexer.isRelation()) {
                    interval.restrict(relation(), lexer.signedNumber(), false);
                }
            }
        }
        if (!lexer.startsLine() && !lexer.is(Token.LABEL) && !lexer.isAtSection()) {
            throw lexer.expected("the end of the row after its right-hand side, which is one number");
        }
        if (entries.size() == first + 1 && entries.get(first).value() == 0 && !signed) {
            // Writers state an empty row as "0 x". With a sign, the term is a stored zero.
            entries.dropLast();
        }
        double shift = constant == 0 ? 0 : constant;
        double lower = Double.isNaN(interval.lower) ? Double.NEGATIVE_INFINITY : interval.lower - shift;
        double upper = Double.isNaN(interval.upper) ? Double.POSITIVE_INFINITY : interval.upper - shift;
        rows.add(rowName, lower, upper, statementLine);
    }

    private int termCount() {
        return rows.entries.size() + quadratic.size();
    }

    /**
     * Adds the terms of a sum to the objective or to the next row, and returns the sum of its constants.
     *
     * @param afterRelation whether a first number that ends its line is a right-hand side, and so the whole sum
     */
    private double readSum(boolean inObjective, boolean afterRelation) throws BadInputException {
        Entries target = inObjective ? linear : rows.entries;
        int row = inObjective ? 0 : rows.size();
        double constant = 0;
        for (boolean first = true; first || lexer.isSign(); first = false) {
            boolean mayBeEmpty = !lexer.isSign() && !afterRelation;
            double coefficient = lexer.signs();
            boolean numbered = lexer.is(Token.NUMBER);
            if (numbered) {
                coefficient *= lexer.signedNumber();
                if (first && afterRelation && lexer.startsLine()) {
                    return coefficient;
                }
            }
            if (lexer.is(Token.OPEN)) {
                readQuadraticTerms(coefficient, inObjective);
            } else if (lexer.is(Token.NAME) || (numbered && lexer.skip(Token.TIMES))) {
                target.add(row, lexer.variable(variables), finite(coefficient), line.number());
                lexer.advance();
                if (lexer.is(Token.POWER) || lexer.is(Token.TIMES)) {
                    throw line.error(
                            "a quadratic term belongs in brackets: [ x^2 + 2 x * y ]" + (inObjective ? " / 2" : ""));
                }
            } else if (numbered) {
                constant = first ? coefficient : constant + coefficient;
            } else if (!mayBeEmpty) {
                throw lexer.expected("a number or a variable");
            }
        }
        return constant;
    }

    /** Reads {@code [ a x^2 + b x * y ] / 2}, which gives H(x, x) = a and H(x, y) = b/2. A row has no / 2. */
    private void readQuadraticTerms(double factor, boolean inObjective) throws BadInputException {
        Entries terms = new Entries(diagnostics);
        lexer.advance();
        while (!lexer.is(Token.CLOSE)) {
            if (!terms.isEmpty() && !lexer.isSign()) {
                throw lexer.expected("+, - or ]");
            }
            double coefficient = factor * lexer.signs();
            if (lexer.is(Token.NUMBER)) {
                coefficient *= lexer.signedNumber();
                lexer.skip(Token.TIMES);
            }
            int i = lexer.variable(variables);
            int j = i;
            lexer.advance();
            if (lexer.skip(Token.TIMES)) {
                j = lexer.variable(variables);
            } else if (!lexer.skip(Token.POWER) || !isTwo()) {
                throw lexer.expected("^2, or * and a second variable");
            }
            terms.add(Math.max(i, j), Math.min(i, j), finite(coefficient), line.number());
            lexer.advance();
        }
        int closingLine = line.number();
        lexer.advance();
        boolean halved = lexer.skip(Token.SLASH);
        if (halved && !isTwo()) {
            throw lexer.expected("2 after ] /");
        } else if (halved) {
            lexer.advance();
        } else if (inObjective) {
            diagnostics.warn(closingLine, "the quadratic terms are not followed by / 2; they are not halved");
        }
        for (Entries.Entry term : terms) {
            if (inObjective) {
                double share = (halved ? 1 : 2) * (term.row() == term.column() ? 1 : 0.5);
                hessian.add(term.row(), term.column(), share * term.value(), term.line());
            } else {
                quadratic.add(rows.size(), term.row(), term.column(), term.value() / (halved ? 2 : 1), term.line());
            }
        }
    }

    private void readBound() throws BadInputException {
        Interval interval = new Interval();
        boolean startsWithNumber = !lexer.is(Token.NAME);
        if (startsWithNumber) {
            double value = lexer.signedNumber();
            interval.restrict(relation(), value, true);
        }
        int j = declaredVariable();
        if (!startsWithNumber && lexer.isWord("FREE")) {
            interval.lower = Double.NEGATIVE_INFINITY;
            interval.upper = Double.POSITIVE_INFINITY;
            lexer.advance();
        } else if (!startsWithNumber || lexer.isRelation()) {
            interval.restrict(relation(), lexer.signedNumber(), false);
        }
        if (!Double.isNaN(interval.lower)) {
            variables.setLower(j, interval.lower, statementLine);
        }
        if (!Double.isNaN(interval.upper)) {
            variables.setUpper(j, interval.upper, statementLine);
        }
    }

    private int declaredVariable() throws BadInputException {
        int known = variables.size();
        int j = lexer.variable(variables);
        if (j == known) {
            line.warn("%s is in no row and not in the objective so far; it is a new variable", lexer.text());
        }
        lexer.advance();
        return j;
    }

    private Token relation() throws BadInputException {
        if (!lexer.isRelation()) {
            throw lexer.expected("<=, >= or =");
        }
        Token relation = lexer.token();
        lexer.advance();
        return relation;
    }

    private boolean isTwo() {
        return lexer.is(Token.NUMBER) && lexer.value() == 2;
    }

    private double finite(double coefficient) throws BadInputException {
        if (!Double.isFinite(coefficient)) {
            throw line.error("a coefficient must be finite");
        }
        return coefficient;
    }

    private Problem finish() throws BadInputException {
        Lookalikes.findTwins(variables.names(), diagnostics, true);
        int n = variables.size();
        Problem.Builder problem = variables.toBuilder()
                .name(lexer.problemName())
                .maximize(maximize)
                .offset(offset)
                .linear(linear.toVector(0, n))
                .hessian(SymmetricMatrix.fromLowerTriangle(hessian.sum(n, n)));
        rows.addTo(problem, variables);
        return problem.build();
    }
}
