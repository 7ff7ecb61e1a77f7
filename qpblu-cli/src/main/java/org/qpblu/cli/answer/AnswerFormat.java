package org.qpblu.cli.answer;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Locale;
import org.qpblu.cli.system.InputFiles;

/** The forms of a solution file. In each, numbers read back to the same bits. */
public enum AnswerFormat {
    JSON,
    CSV,
    TEXT;

    /** The version that all three forms carry. */
    static final int VERSION = 1;

    /** The form that a file's name asks for. */
    public static AnswerFormat of(String fileName) {
        String name = InputFiles.withoutCompression(fileName).toLowerCase(Locale.ROOT);
        return name.endsWith(".json") ? JSON : name.endsWith(".csv") ? CSV : TEXT;
    }

    /** Writes the answer to one problem, or those to the steps of a sequence. */
    public void write(List<? extends Result> answers, boolean sequence, Writer writer) throws IOException {
        try (AnswerWriter out = open(writer, sequence)) {
            for (Result answer : answers) {
                out.write(answer, "");
            }
        }
    }

    /** Begins a file of one answer or of several. */
    public AnswerWriter open(Writer writer, boolean several) throws IOException {
        return this == JSON ? new JsonAnswers(writer, several) : new TableAnswers(writer, this == CSV);
    }
}
