package org.qpblu.io.text;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZInputStream;
import org.tukaani.xz.XZOutputStream;

/** Compression: recognized by its first bytes when reading, and chosen by the file's name when writing. */
public final class Compression {
    private static final int BUFFER = 1 << 16;
    private static final String[] SUFFIXES = {".gz", ".bz2", ".xz"};

    private Compression() {}

    /** Returns a file name in lower case and without the suffix of its compression. */
    public static String plainName(String name) {
        String lowerCase = name.toLowerCase(Locale.ROOT);
        for (String suffix : SUFFIXES) {
            if (lowerCase.endsWith(suffix)) {
                return lowerCase.substring(0, lowerCase.length() - suffix.length());
            }
        }
        return lowerCase;
    }

    static InputStream decompress(InputStream raw) throws IOException {
        InputStream in = new BufferedInputStream(new Unending(raw));
        byte[] head = peek(in, 6);
        try {
            if (startsWith(head, 0x1f, 0x8b)) {
                return new GZIPInputStream(in, BUFFER);
            }
            if (startsWith(head, 'B', 'Z', 'h') && head.length > 4 && (head[4] == 0x31 || head[4] == 0x17)) {
                return Bzip2.reader(in);
            }
            if (startsWith(head, 0xfd, '7', 'z', 'X', 'Z', 0)) {
                return Xz.reader(in);
            }
        } catch (NoClassDefFoundError e) {
            throw missingLibrary(head[0] == 'B', e);
        }
        if (startsWith(head, 'P', 'K', 3, 4) || startsWith(head, 0x28, 0xb5, 0x2f, 0xfd)) {
            throw new IOException("zip and zstd files must be unpacked first; gzip, bzip2 and xz are read as they are");
        }
        return in;
    }

    public static OutputStream compress(OutputStream out, String name) throws IOException {
        String lowerCase = name.toLowerCase(Locale.ROOT);
        try {
            if (lowerCase.endsWith(".bz2")) {
                return Bzip2.writer(out);
            }
            if (lowerCase.endsWith(".xz")) {
                return Xz.writer(out);
            }
        } catch (NoClassDefFoundError e) {
            throw missingLibrary(lowerCase.endsWith(".bz2"), e);
        }
        return lowerCase.endsWith(".gz") ? new GZIPOutputStream(out, BUFFER) : out;
    }

    /** Returns the next bytes of a stream that supports marks, and leaves them unread. */
    static byte[] peek(InputStream in, int count) throws IOException {
        in.mark(count);
        byte[] head = in.readNBytes(count);
        in.reset();
        return head;
    }

    static boolean startsWith(byte[] bytes, int... prefix) {
        for (int k = 0; k < prefix.length; k++) {
            if (k == bytes.length || bytes[k] != (byte) prefix[k]) {
                return false;
            }
        }
        return true;
    }

    private static IOException missingLibrary(boolean bzip2, NoClassDefFoundError cause) {
        String need = bzip2 ? "bzip2 needs org.apache.commons:commons-compress" : "xz needs org.tukaani:xz";
        return new IOException(need + ", which was not found. Add it to your dependencies", cause);
    }

    /**
     * Always claims to have a byte ready, and leaves closing to the owner of the stream. The JDK looks for a further
     * gzip member only when bytes are ready, and would otherwise drop the rest of a slow pipe.
     */
    private static final class Unending extends InputStream {
        private final InputStream in;

        Unending(InputStream in) {
            this.in = in;
        }

        @Override
        public int read() throws IOException {
            return in.read();
        }

        @Override
        public int read(byte[] bytes, int offset, int length) throws IOException {
            return in.read(bytes, offset, length);
        }

        @Override
        public int available() {
            return 1;
        }
    }

    /** In a class of its own, so that the optional library is loaded only when it is needed. */
    private static final class Bzip2 {
        static InputStream reader(InputStream in) throws IOException {
            return new BZip2CompressorInputStream(in, true);
        }

        static OutputStream writer(OutputStream out) throws IOException {
            return new BZip2CompressorOutputStream(out);
        }
    }

    /** In a class of its own, so that the optional library is loaded only when it is needed. */
    private static final class Xz {
        /** Twice what the strongest preset needs; a header may ask for gigabytes. */
        private static final int MEMORY_KIB = 132 << 10;

        static InputStream reader(InputStream in) throws IOException {
            return new XZInputStream(in, MEMORY_KIB);
        }

        static OutputStream writer(OutputStream out) throws IOException {
            return new XZOutputStream(out, new LZMA2Options(3));
        }
    }
}
