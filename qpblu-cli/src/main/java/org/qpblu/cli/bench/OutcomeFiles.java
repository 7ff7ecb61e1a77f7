package org.qpblu.cli.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Collectors;
import org.qpblu.cli.answer.Check.Verdict;
import org.qpblu.cli.report.Figure;
import org.qpblu.cli.report.Outcome;
import org.qpblu.cli.report.Outcome.Sample;
import org.qpblu.cli.system.Destinations;

/** Stores an outcome as a properties file: for the way from a worker to the benchmark, and for resuming. */
final class OutcomeFiles {
    private static final String VERSION = "1";

    private OutcomeFiles() {}

    static void write(Outcome outcome, Path file) throws IOException {
        Properties entries = new Properties();
        entries.setProperty("version", VERSION);
        entries.setProperty("verdict", outcome.verdict().name());
        entries.setProperty("status", outcome.status());
        entries.setProperty("note", outcome.note());
        outcome.figures().forEach((figure, value) -> entries.setProperty(figure.key(), value.toString()));
        entries.setProperty(
                "growth",
                outcome.growth().stream()
                        .map(sample -> sample.iteration() + " " + sample.y() + " " + sample.z())
                        .collect(Collectors.joining(" ")));
        Destinations.writeText(file, writer -> entries.store(writer, null));
    }

    /** Empty if the file is absent, damaged or of another version: the run is then simply made again. */
    static Optional<Outcome> read(Path file) {
        Properties entries = new Properties();
        try (Reader reader = Files.newBufferedReader(file, UTF_8)) {
            entries.load(reader);
            boolean whole = entries.stringPropertyNames().containsAll(List.of("verdict", "status", "note", "growth"));
            return whole && VERSION.equals(entries.getProperty("version"))
                    ? Optional.of(parse(entries))
                    : Optional.empty();
        } catch (IOException | IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    private static Outcome parse(Properties entries) {
        Map<Figure, Double> figures = new EnumMap<>(Figure.class);
        for (Figure figure : Figure.values()) {
            if (entries.containsKey(figure.key())) {
                figures.put(figure, Double.valueOf(entries.getProperty(figure.key())));
            }
        }
        List<Sample> growth = new ArrayList<>();
        String[] words = entries.getProperty("growth").split(" ", -1);
        for (int k = 0; k + 2 < words.length; k += 3) {
            growth.add(new Sample(
                    Long.parseLong(words[k]), Integer.parseInt(words[k + 1]), Integer.parseInt(words[k + 2])));
        }
        Verdict verdict = Verdict.valueOf(entries.getProperty("verdict"));
        return new Outcome(verdict, entries.getProperty("status"), entries.getProperty("note"), figures, growth);
    }
}
