package org.qpblu.io.text;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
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
        String head = Compression.peek(in, 4);
        boolean little = head.startsWith("\u00ff\u00fe") || head.indexOf(0) == 1;
        boolean big = head.startsWith("\u00fe\u00ff") || head.indexOf(0) == 0;
        if (head.length() < 4 || !(little || big)) {
            return in;
        }
        boolean wide = head.startsWith("\0\0", little ? 2 : 0);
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
        private InputStream piece = InputStream.nullInputStream();

        Transcoder(Reader reader) {
            this.reader = reader;
        }

        @Override
        public int read() throws IOException {
            return refilled().read();
        }

        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
            return refilled().read(target, offset, length);
        }

        /** The piece of text at hand or, once that is used up, the next. A piece never ends within a surrogate pair. */
        private InputStream refilled() throws IOException {
            if (piece.available() == 0) {
                int count = Math.max(reader.read(chars, 0, chars.length - 1), 0);
                if (count > 0 && Character.isHighSurrogate(chars[count - 1]) && reader.read(chars, count, 1) == 1) {
                    count++;
                }
                piece = new ByteArrayInputStream(new String(chars, 0, count).getBytes(StandardCharsets.UTF_8));
            }
            return piece;
        }

        @Override
        public void close() throws IOException {
            reader.close();
        }
    }
}
