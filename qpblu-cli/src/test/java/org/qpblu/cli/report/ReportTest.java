package org.qpblu.cli.report;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.commons.text.StringEscapeUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qpblu.cli.answer.Check.Verdict;
import org.qpblu.cli.report.Outcome.Sample;
import org.qpblu.cli.system.Csv;

class ReportTest {
    private static final String MARKUP = "<b>x</b>&amp;";

    /** Uses the page as a reader would, and leaves what it saw in the title. */
    private static final String READER = """
            <script>addEventListener("load", () => {
                const seen = [];
                const runs = document.getElementById("runs");
                const column = k => [...runs.tBodies[0].rows]
                    .filter(row => row.offsetHeight > 0).map(row => row.cells[k].textContent);
                const seconds = runs.querySelectorAll("th button")[5];
                seconds.click();
                seen.push(column(5));
                seconds.click();
                seen.push(column(5));
                const filter = document.getElementById("filter");
                filter.value = "AMP; b";
                filter.dispatchEvent(new Event("input"));
                seen.push(column(0));
                seen.push([...document.images].filter(image => image.naturalWidth > 0).map(image => image.alt));
                seen.push(performance.getEntriesByType("resource").length, document.querySelectorAll("b").length);
                document.title = seen.join("|");
            })</script>
            """;

    private final Results results = new Results(
            List.of("one", "two"),
            List.of(
                    run("007", "one", Verdict.SOLVED, 2, 5),
                    run("007", "two", Verdict.SOLVED, 10, 5),
                    run(MARKUP, "one", Verdict.SOLVED, 9, 5),
                    run(MARKUP, "two", Verdict.FEASIBLE, 3, 5),
                    run("=c", "one", Verdict.SOLVED, 4, 5),
                    run("=c", "two", Verdict.FEASIBLE, 1, 6),
                    new Run(new Run.Instance("unfinished", "0"), "one", Outcome.failure("hung", "no answer"))),
            100);

    @Test
    void comparesVerifiedRunsOnTheProblemsThatAllHaveRun() {
        assertArrayEquals(new double[] {1, 1, 3}, results.ratios("one", Figure.SECONDS));
        assertArrayEquals(new double[] {1, 5}, results.ratios("two", Figure.SECONDS));
        assertEquals(1, results.count("two", Verdict.WRONG));
        assertEquals(0, results.count("one", Verdict.UNSOLVED));
        assertEquals(Math.cbrt(10.01 * 3.01 * 100.01) - 0.01, results.meanSeconds("two"), 1e-12);
        assertEquals(0.25, results.share("one", Figure.FACTOR_SECONDS), 1e-15);
    }

    @Test
    void namesStayTextInTheTable() throws IOException {
        StringWriter csv = new StringWriter();
        ResultsCsv.write(results, csv);
        List<String> names = Csv.parse(Path.of("csv"), csv.toString()).stream()
                .map(row -> row.cell("problem"))
                .distinct()
                .toList();
        assertEquals(List.of("'007", MARKUP, "'=c", "unfinished"), names);
    }

    @Test
    void theColumnsOfTheFirstReleaseKeepTheirPlaces() throws IOException {
        StringWriter csv = new StringWriter();
        ResultsCsv.write(results, csv);
        assertEquals(
                List.of(
                        "problem,add_hessian,solver,verdict,status,seconds,objective,error,iterations,"
                                + "interior_iterations,inner_iterations,factorizations,updates,kernel_fallbacks,"
                                + "degrees_of_freedom,traced_seconds,factor_seconds,solve_seconds,update_seconds,"
                                + "pricing_seconds,peak_y,peak_z,note,version,extended_precision,steps,"
                                + "first_step_seconds,median_step_seconds,p99_step_seconds,worst_step_seconds",
                        "'007,0,one,solved,optimal,2,5,,,,,,,,,8,2,,,,,,,1,,,,,,"),
                csv.toString().lines().limit(2).toList());
    }

    @Test
    void thePageWorksInABrowser(@TempDir Path folder) throws Exception {
        StringWriter html = new StringWriter();
        HtmlReport.write(results, Charts.of(results), Map.of("options", MARKUP), html);
        String page = browse(Files.writeString(folder.resolve("report.html"), html + READER));
        String title =
                StringEscapeUtils.unescapeHtml4(page.substring(page.indexOf("<title>") + 7, page.indexOf("</title>")));
        assertEquals(
                List.of(
                        "1.0000,2.0000,3.0000,4.0000,9.0000,10.0000,",
                        "10.0000,9.0000,4.0000,3.0000,2.0000,1.0000,",
                        MARKUP + "," + MARKUP,
                        "Performance profile: time,Growth of Y and Z: 007,Growth of Y and Z: " + MARKUP
                                + ",Growth of Y and Z: =c",
                        "0",
                        "0"),
                List.of(title.split("\\|")));
    }

    /** The page after its scripts have run. */
    private static String browse(Path page) throws Exception {
        Optional<Path> chromium = Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> Path.of(folder, "chromium"))
                .filter(Files::isExecutable)
                .findFirst();
        assumeTrue(chromium.isPresent() || System.getenv("CI") != null, "chromium is not on the PATH");
        List<String> command = new ArrayList<>(List.of(
                chromium.orElseThrow().toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--user-data-dir=" + page.resolveSibling("profile"),
                "--dump-dom",
                page.toUri().toString()));
        if (System.getProperty("user.name").equals("root")) {
            command.add("--no-sandbox");
        }
        Path dump = page.resolveSibling("dump");
        Process browser = new ProcessBuilder(command)
                .redirectOutput(dump.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try {
            assertTrue(browser.waitFor(5, TimeUnit.MINUTES));
        } finally {
            browser.destroyForcibly();
        }
        return Files.readString(dump);
    }

    private static Run run(String problem, String solver, Verdict verdict, double seconds, double objective) {
        Map<Figure, Double> figures = Map.of(
                Figure.SECONDS, seconds,
                Figure.OBJECTIVE, objective,
                Figure.TRACED_SECONDS, 4 * seconds,
                Figure.FACTOR_SECONDS, seconds);
        List<Sample> growth = List.of(new Sample(1, 2, 0), new Sample(2, 5, 0));
        return new Run(new Run.Instance(problem, "0"), solver, new Outcome(verdict, "optimal", "", figures, growth));
    }
}
