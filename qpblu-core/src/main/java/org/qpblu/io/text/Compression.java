package org.qpblu.io.text;

import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.regex.Pattern;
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
    private static final Pattern SUFFIX = Pattern.compile("(?i)\\.(gz|bz2|xz)\\z");

    private Compression() {}

    /** Returns a file name in lower case and without the suffix of its compression. */
    public static String plainName(String name) {
        return withoutSuffix(name).toLowerCase(Locale.ROOT);
    }

    public static String withoutSuffix(String name) {
        return SUFFIX.matcher(name).replaceFirst("");
    }

    static InputStream decompress(InputStream raw) throws IOException {
        InputStream in = new BufferedInputStream(new Unending(raw));
        String head = peek(in, 6);
        try {
            if (head.startsWith("\u001f\u008b")) {
                return new GZIPInputStream(in, BUFFER);
            }
            if (head.matches("(?s)BZh.[1\\x17].?")) {
                return Bzip2.reader(in);
            }
            if (head.equals("\u00fd7zXZ\0")) {
                return Xz.reader(in);
            }
        } catch (NoClassDefFoundError e) {
            throw missingLibrary(head.startsWith("BZh"), e);
        }
        if (head.startsWith("PK\3\4") || head.startsWith("(\u00b5/\u00fd")) {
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

    /** Returns as Latin-1 the next bytes of a stream that supports marks, and leaves them unread. */
    static String peek(InputStream in, int count) throws IOException {
        in.mark(count);
        byte[] head = in.readNBytes(count);
        in.reset();
        return new String(head, StandardCharsets.ISO_8859_1);
    }

    private static IOException missingLibrary(boolean bzip2, NoClassDefFoundError cause) {
        String need = bzip2 ? "bzip2 needs org.apache.commons:commons-compress" : "xz needs org.tukaani:xz";
        String module = bzip2 ? "org.apache.commons.compress" : "org.tukaani.xz";
        String advice = Compression.class.getModule().isNamed()
                ? "Put it on the module path and run with --add-modules " + module
                : "Add it to your dependencies";
        return new IOException(need + ", which was not found. " + advice, cause);
    }

    /**
     * Always claims to have a byte ready. The JDK looks for a further gzip member only when bytes are ready, and would
     * otherwise drop the rest of a slow pipe.
     */
    private static final class Unending extends FilterInputStream {
        Unending(InputStream in) {
            super(in);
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
