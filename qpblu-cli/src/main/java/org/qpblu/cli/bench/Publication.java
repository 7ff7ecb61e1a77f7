package org.qpblu.cli.bench;

import java.awt.AWTError;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.qpblu.cli.report.Chart;
import org.qpblu.cli.report.Charts;
import org.qpblu.cli.report.HtmlReport;
import org.qpblu.cli.report.Results;
import org.qpblu.cli.report.ResultsCsv;
import org.qpblu.cli.system.Destinations;
import org.qpblu.cli.system.Terminal;
import org.qpblu.io.OutputFiles;

/** Writes the files of a benchmark and prints its summary. */
record Publication(Path folder, Terminal terminal) {
    static final String TABLE = "results.csv";
    static final String REPORT = "report.html";
    static final String CHARTS = "charts";
    static final String CHART_FILES =
            "{profile-time,profile-iterations,shift-seconds,shift-degrees-of-freedom,growth-[0-9]}.png";

    void publish(Results results, Map<String, String> facts) throws IOException {
        Path table = folder.resolve(TABLE);
        Path report = folder.resolve(REPORT);
        Destinations.writeText(table, writer -> ResultsCsv.write(results, writer));
        List<Chart> charts = draw(results);
        Destinations.writeText(report, writer -> HtmlReport.write(results, charts, facts, writer));
        save(charts);

        new Scoreboard(results, terminal).print();
        terminal.result("table", table);
        terminal.result("report", report);
    }

    /** A JDK without fonts cannot draw, and fails in many ways. The tables are worth having all the same. */
    private List<Chart> draw(Results results) throws IOException {
        System.setProperty("java.awt.headless", "true");
        try {
            return Charts.of(results);
        } catch (RuntimeException | LinkageError | InternalError | AWTError e) {
            terminal.warn("the charts could not be drawn (" + e
                    + "). They need fonts; on Debian: apt install fontconfig libharfbuzz0b");
            return List.of();
        }
    }

    /** Charts of an earlier benchmark in this folder must not pass for those of this one. */
    private void save(List<Chart> charts) throws IOException {
        Path pictures = Destinations.folder(folder.resolve(CHARTS));
        try (DirectoryStream<Path> earlier = Files.newDirectoryStream(pictures, CHART_FILES)) {
            for (Path file : earlier) {
                Files.delete(file);
            }
        }
        for (Chart chart : charts) {
            OutputFiles.write(pictures.resolve(chart.name() + ".png"), out -> out.write(chart.png()));
        }
    }
}
