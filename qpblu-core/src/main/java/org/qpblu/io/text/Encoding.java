package org.qpblu.io.text;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Brings text into bytes that agree with ASCII, which the readers parse without decoding. */
public final class Encoding {
    private Encoding() {}

    /** Turns UTF-16 and UTF-32, known by a byte-order mark or by their zero bytes, into UTF-8. */
    static InputStream asciiCompatible(InputStream raw) throws IOException {
        InputStream in = raw.markSupported() ? raw : new BufferedInputStream(raw);
        byte[] head = Compression.peek(in, 4);
        if (head.length < 4) {
            return in;
        }
        boolean little = Compression.startsWith(head, 0xff, 0xfe) || (head[0] != 0 && head[1] == 0);
        boolean big = Compression.startsWith(head, 0xfe, 0xff) || head[0] == 0;
        if (!little && !big) {
            return in;
        }
        boolean wide = little ? head[2] == 0 && head[3] == 0 : head[0] == 0 && head[1] == 0;
        Charset charset = Charset.forName((wide ? "UTF-32" : "UTF-16") + (little ? "LE" : "BE"));
        return new Transcoder(new InputStreamReader(in, charset));
    }

    public static boolean isAscii(byte[] bytes, int from, int to) {
        int bits = 0;
        for (int k = from; k < to; k++) {
            bits |= bytes[k];
        }
        return bits >= 0;
    }

    /** Decodes UTF-8 or, if the bytes are not that, Latin-1. */
    public static String decode(byte[] bytes, int from, int to) {
        String text = new String(bytes, from, to - from, StandardCharsets.UTF_8);
        if (text.indexOf(0xfffd) < 0) {
            return text;
        }
        byte[] again = text.getBytes(StandardCharsets.UTF_8);
        return Arrays.equals(again, 0, again.length, bytes, from, to)
                ? text
                : new String(bytes, from, to - from, StandardCharsets.ISO_8859_1);
    }

    private static final class Transcoder extends InputStream {
        private final Reader reader;
        private final char[] chars = new char[1 << 13];
        private byte[] bytes = {};
        private int position;

        Transcoder(Reader reader) {
            this.reader = reader;
        }

        @Override
        public int read() throws IOException {
            return refill() ? bytes[position++] & 0xff : -1;
        }

        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
            if (!refill()) {
                return -1;
            }
            int count = Math.min(length, bytes.length - position);
            System.arraycopy(bytes, position, target, offset, count);
            position += count;
            return count;
        }

        private boolean refill() throws IOException {
            if (position < bytes.length) {
                return true;
            }
            int count = reader.read(chars, 0, chars.length - 1);
            if (count <= 0) {
                return false;
            }
            if (Character.isHighSurrogate(chars[count - 1]) && reader.read(chars, count, 1) == 1) {
                count++;
            }
            bytes = new String(chars, 0, count).getBytes(StandardCharsets.UTF_8);
            position = 0;
            return true;
        }

        @Override
        public void close() throws IOException {
            reader.close();
        }
    }
}
