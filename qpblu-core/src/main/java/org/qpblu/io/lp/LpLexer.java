package org.qpblu.io.lp;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.qpblu.io.common.StandIns;
import org.qpblu.io.common.Variables;
import org.qpblu.io.text.BadInputException;
import org.qpblu.io.text.Diagnostics;
import org.qpblu.io.text.Encoding;
import org.qpblu.io.text.Line;
import org.qpblu.io.text.Lines;
import org.qpblu.io.text.Numbers;

/** Divides an LP file into tokens. The current token is a range of the current line's bytes. */
final class LpLexer {
    enum Token {
        NAME,
        /** A name with its colon. */
        LABEL,
        NUMBER,
        SECTION,
        PLUS,
        MINUS,
        AT_MOST,
        AT_LEAST,
        EQUAL,
        OPEN,
        CLOSE,
        TIMES,
        POWER,
        SLASH
    }

    static final String NAME_COMMENT = "Problem name:";

    private static final String DELIMITERS = "+-*^<>=:[]";
    private static final byte[] FREE_ROW = (StandIns.FREE_ROW + " ").getBytes(StandardCharsets.UTF_8);

    private final Lines lines;
    private final Line line;
    private byte[] text = {};
    private int position;
    /** Where the line or its comment begins to be of no interest. */
    private int stop;

    private Token token = Token.SECTION;
    private LpSection section = LpSection.END;
    private int from;
    private int to;
    private double value;
    private boolean startsLine;
    /** Whether the file has shown that its keywords need not start a line. */
    private boolean runsOn;

    private String problemName = "";

    LpLexer(Lines lines) {
        this.lines = lines;
        line = lines.line();
    }

    boolean is(Token kind) {
        return token == kind;
    }

    /** After the objective, where no name can stand, a name may be a keyword. If it is, so may later ones. */
    void allowSectionWithinLine() {
        runsOn = !startsLine && (token == Token.SECTION || (token == Token.NAME && scanSection()));
    }

    /** Tells, between statements, whether the token opens a section. */
    boolean isAtSection() {
        return token == Token.SECTION || (runsOn && token == Token.NAME && scanSection());
    }

    boolean isRelation() {
        return token == Token.AT_MOST || token == Token.AT_LEAST || token == Token.EQUAL;
    }

    boolean isSign() {
        return token == Token.PLUS || token == Token.MINUS;
    }

    boolean isWord(String capitals) {
        return token == Token.NAME && Line.matches(text, from, to, capitals);
    }

    boolean startsLine() {
        return startsLine;
    }

    Token token() {
        return token;
    }

    LpSection section() {
        return section;
    }

    double value() {
        return value;
    }

    String text() {
        return Encoding.decode(text, from, to);
    }

    String problemName() {
        return problemName;
    }

    /** Returns the number of the variable that the token names, and adds it if it is new. */
    int variable(Variables variables) throws BadInputException {
        if (token != Token.NAME) {
            throw expected("a variable");
        }
        return variables.names().findOrAdd(line, from, to);
    }

    BadInputException expected(String what) {
        return line.error("expected " + what + ", but found " + Diagnostics.quote(text()));
    }

    /** Moves on if the token is of this kind, and tells whether it was. */
    boolean skip(Token kind) throws BadInputException {
        boolean found = token == kind;
        if (found) {
            advance();
        }
        return found;
    }

    /** Moves over any signs and returns their product. */
    double signs() throws BadInputException {
        double sign = 1;
        while (isSign()) {
            sign = token == Token.MINUS ? -sign : sign;
            advance();
        }
        return sign;
    }

    /** Moves over a number with any signs and returns it. */
    double signedNumber() throws BadInputException {
        double number = signs() * value;
        if (!skip(Token.NUMBER)) {
            throw expected("a number");
        }
        return number;
    }

    /** Moves to the next token, which must exist: the last one of a file is its keyword End. */
    void advance() throws BadInputException {
        startsLine = false;
        while (isLineUsedUp()) {
            if (!nextLine()) {
                throw lines.truncated("End");
            }
            startsLine = true;
        }
        from = position;
        if (startsLine && (scanSection() || scanLabel(wordEnd()))) {
            return;
        }
        byte first = text[from];
        if (isDigit(from) || (first == '.' && isDigit(from + 1))) {
            scanNumber();
        } else if (DELIMITERS.indexOf(first) >= 0 || first == '/' || first == ',') {
            scanOperator();
        } else {
            scanName();
            // These keywords have two words, so even after a number they are no variable.
            if (isWord("SUBJECT") || isWord("SUCH")) {
                scanSection();
            }
        }
    }

    /** Reads to the end of the file, and returns the first line that still has a token, or 0. */
    int drain() throws BadInputException {
        int first = 0;
        do {
            first = first == 0 && !isLineUsedUp() ? line.number() : first;
        } while (nextLine());
        return first;
    }

    private boolean isLineUsedUp() {
        position = Line.skipBlanks(text, position, stop);
        return position == stop;
    }

    private boolean nextLine() throws BadInputException {
        if (!lines.next()) {
            return false;
        }
        text = line.bytes();
        position = line.start();
        int markEnd = Math.min(position + FREE_ROW.length, line.end());
        if (Arrays.equals(text, position, markEnd, FREE_ROW, 0, FREE_ROW.length)) {
            position = markEnd;
            line.set(text, position, line.end(), line.number());
        }
        stop = position;
        while (stop < line.end() && text[stop] != '\\') {
            stop++;
        }
        if (stop < line.end() && problemName.isEmpty()) {
            String comment = Encoding.decode(text, stop + 1, line.end()).strip();
            if (comment.regionMatches(true, 0, NAME_COMMENT, 0, NAME_COMMENT.length())) {
                problemName = comment.substring(NAME_COMMENT.length()).strip();
            }
        }
        if (!Encoding.isAscii(text, position, stop)) {
            text = LpTypography.rewrite(line, stop, lines.diagnostics());
            stop = text.length;
            line.set(text, 0, stop, line.number());
            position = line.start();
        }
        return true;
    }

    /** A keyword is a name after all if what follows can only follow a name. */
    private boolean scanSection() {
        LpSection.Match match = LpSection.match(text, from, stop);
        if (match == null) {
            return false;
        }
        int next = Line.skipBlanks(text, match.end(), stop);
        if (next < stop && "<>=*^:".indexOf(text[next]) >= 0
                || Line.matches(text, next, Math.min(next + 4, stop), "FREE")
                        && Line.skipBlanks(text, next + 4, stop) == stop) {
            return false;
        }
        section = match.section();
        accept(Token.SECTION, match.end());
        return true;
    }

    private int wordEnd() {
        int k = from;
        while (k < stop && !Line.isBlank(text[k]) && text[k] != ':') {
            k++;
        }
        return k;
    }

    private boolean scanLabel(int end) {
        int colon = Line.skipBlanks(text, end, stop);
        if (end == from || colon == stop || text[colon] != ':') {
            return false;
        }
        accept(Token.LABEL, end);
        position = colon + 1;
        return true;
    }

    /** A name may hold an index in brackets, as in x[1,-2], unless the bracket opens quadratic terms. */
    private void scanName() {
        int end = from;
        int depth = 0;
        for (int k = from; k < stop && !Line.isBlank(text[k]); k++) {
            if (text[k] == '[' || (text[k] == ']' && depth > 0)) {
                depth += text[k] == '[' ? 1 : -1;
            } else if (DELIMITERS.indexOf(text[k]) >= 0 && (depth == 0 || text[k] != '-')) {
                break;
            }
            end = depth == 0 ? k + 1 : end;
        }
        if (!scanLabel(end)) {
            value = Numbers.parse(text, from, end);
            accept(Double.isNaN(value) ? Token.NAME : Token.NUMBER, end);
        }
    }

    private void scanNumber() throws BadInputException {
        int end = digitsEnd(from);
        boolean point = end < stop && text[end] == '.';
        end = point ? digitsEnd(end + 1) : end;
        boolean signed = end + 1 < stop && (text[end + 1] == '+' || text[end + 1] == '-');
        int digits = end + (signed ? 2 : 1);
        if (isDigit(digits)) {
            int letter = text[end] | ' ';
            if (letter == 'e' || (letter == 'd' && point && signed)) {
                end = digitsEnd(digits);
                if (letter == 'd') {
                    line.warn("%s is read as a number with a Fortran exponent", Encoding.decode(text, from, end));
                }
            }
        }
        if (end < stop && (text[end] == ',' || text[end] == '.')) {
            to = wordEnd();
            throw expected("a number with one decimal point and no commas");
        }
        value = Numbers.parse(text, from, end);
        accept(Token.NUMBER, end);
    }

    private void scanOperator() throws BadInputException {
        byte second = from + 1 < stop ? text[from + 1] : 0;
        to = from + 1;
        if (text[from] == '-' && second == '>') {
            throw line.error("indicator constraints are not supported");
        }
        switch (text[from]) {
            case '<' -> accept(Token.AT_MOST, second == '=' ? to + 1 : to);
            case '>' -> accept(Token.AT_LEAST, second == '=' ? to + 1 : to);
            case '=' ->
                accept(
                        second == '<' ? Token.AT_MOST : second == '>' ? Token.AT_LEAST : Token.EQUAL,
                        second == '<' || second == '>' || second == '=' ? to + 1 : to);
            case '+' -> accept(Token.PLUS, to);
            case '-' -> accept(Token.MINUS, to);
            case '[' -> accept(Token.OPEN, to);
            case ']' -> accept(Token.CLOSE, to);
            case '*' -> accept(Token.TIMES, to);
            case '^' -> accept(Token.POWER, to);
            case '/' -> accept(Token.SLASH, to);
            default -> throw expected("a name, a number or an operator");
        }
    }

    private void accept(Token kind, int end) {
        token = kind;
        to = end;
        position = end;
    }

    private boolean isDigit(int k) {
        return k < stop && text[k] >= '0' && text[k] <= '9';
    }

    private int digitsEnd(int start) {
        int k = start;
        while (isDigit(k)) {
            k++;
        }
        return k;
    }
}
