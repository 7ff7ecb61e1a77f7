package org.qpblu.cli.system;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.compress.compressors.CompressorException;
import org.apache.commons.compress.compressors.CompressorStreamFactory;

/** Reads the command's own text files (options, solutions, results) as editors and spreadsheets save them. */
public final class InputFiles {
    /** Room for a solution with several million variables. */
    private static final int LARGEST_BYTES = 1 << 29;

    /** The names that Commons Compress has for the endings under which output files are compressed. */
    private static final Map<String, String> COMPRESSIONS = Map.of(".gz", "gz", ".bz2", "bzip2", ".xz", "xz");

    private InputFiles() {}

    /** The name of a file without an ending that stands for compression. */
    public static String withoutCompression(String name) {
        int dot = name.lastIndexOf('.');
        return dot >= 0 && COMPRESSIONS.containsKey(name.substring(dot).toLowerCase(Locale.ROOT))
                ? name.substring(0, dot)
                : name;
    }

    /** The text of a file in UTF-8, UTF-16 or Latin-1, without its byte-order mark. */
    public static String text(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new UserException(file + " is a folder, but a file is needed");
        }
        try (InputStream raw = Files.newInputStream(file);
                InputStream stream = decompressed(raw, file)) {
            if (Files.size(file) <= LARGEST_BYTES) {
                byte[] bytes = stream.readNBytes(LARGEST_BYTES);
                if (stream.read() < 0) {
                    String text = decode(bytes);
                    return text.startsWith("\uFEFF") ? text.substring(1) : text;
                }
            }
        }
        throw new UserException(file + " is larger than the limit of " + (LARGEST_BYTES >> 20) + " MiB");
    }

    private static InputStream decompressed(InputStream raw, Path file) {
        String name = file.toString();
        String compression = COMPRESSIONS.get(
                name.substring(withoutCompression(name).length()).toLowerCase(Locale.ROOT));
        try {
            return compression == null
                    ? raw
                    : new CompressorStreamFactory(true)
                            .createCompressorInputStream(compression, new BufferedInputStream(raw));
        } catch (CompressorException e) {
            throw new UserException(file + " is not compressed as its name says", e);
        }
    }

    private static String decode(byte[] bytes) {
        // These files begin with a byte-order mark or an ASCII character, so two bytes reveal UTF-16.
        if (bytes.length >= 2 && (bytes[1] == 0 || bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE)) {
            return new String(bytes, UTF_16LE);
        }
        if (bytes.length >= 2 && (bytes[0] == 0 || bytes[0] == (byte) 0xFE && bytes[1] == (byte) 0xFF)) {
            return new String(bytes, UTF_16BE);
        }
        try {
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException e) {
            return new String(bytes, ISO_8859_1);
        }
    }
}
