package org.qpblu.sqp.ampl;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * An .nl file in short: a bar ends each record, every real number has a point, and @ marks a kind of bound.
 *
 * @param defined the number of defined variables
 */
record NlText(int variables, int rows, int defined, String body) {
    /** Minimize an expression, whose items are set apart by spaces, in free variables. */
    static NlText ofObjective(int variables, String expression) {
        return new NlText(variables, 0, 0, "O0 0|" + expression.replace(' ', '|') + "|b|" + "@3|".repeat(variables));
    }

    String text() {
        return header('g', 0) + body.replace("@", "").replace('|', '\n');
    }

    byte[] binary(char form, ByteOrder order) {
        ByteBuffer out = ByteBuffer.allocate(1000 + 8 * body.length()).order(order);
        out.put(header(form, order == ByteOrder.BIG_ENDIAN ? 2 : 1).getBytes(US_ASCII));
        for (String record : body.split("\\|")) {
            char first = record.charAt(0);
            int start = first == '@' ? 2 : Character.isLetter(first) ? 1 : 0;
            if (start > 0) {
                out.put((byte) record.charAt(start - 1));
            }
            for (String field : record.substring(start).strip().split(" ")) {
                if (field.contains(".")) {
                    out.putDouble(Double.parseDouble(field));
                } else if (field.matches("[a-z_]+")) {
                    out.putInt(field.length()).put(field.getBytes(US_ASCII));
                } else if (first == 's' || (first == 'o' && form == 'z')) {
                    out.putShort(Short.parseShort(field));
                } else if (!field.isEmpty()) {
                    out.putInt(Integer.parseInt(field));
                }
            }
        }
        return Arrays.copyOf(out.array(), out.position());
    }

    private String header(char form, int arithmetic) {
        return "%c3 1 1 0| %d %d 1 0 0| %3$d 1| 0 0| %2$d %2$d %2$d| 0 1 %d 1| 0 0 0 0 0| 0 0| 0 0| %d 0 0 0 0|"
                .replace('|', '\n')
                .formatted(form, variables, rows, arithmetic, defined);
    }
}
