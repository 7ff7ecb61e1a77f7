package org.qpblu.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qpblu.cli.system.Csv;

/** The inner iterations and the fallbacks of a kernel reach every output. */
class KernelCountsTest {
    @TempDir
    Path folder;

    @Test
    void theSummaryTheAnswerAndTheBenchmarkAgree() throws IOException {
        Path kernels = TestKernels.folder(folder);
        Path answer = folder.resolve("answer.json");
        Path plain = Samples.write(folder, "problems/plain.qps", Samples.projection(3));
        Shell suited =
                Shell.run("solve", plain, "--kernel-jar", kernels, "--kernel", "iterating", "--solution", answer);
        long inner = (long) suited.exits(0).number("inner");
        assertTrue(inner > 0 && inner % 1000 == 0, suited.out());
        assertFalse(suited.out().contains("fallbacks"), suited.out());
        assertEquals(inner, Json.read(answer).number("innerIterations"));

        Path marked = Samples.write(folder, "problems/marked.qps", TestKernels.MARKED);
        Shell refused =
                Shell.run("solve", marked, "--kernel-jar", kernels, "--kernel", "iterating", "--solution", answer);
        long fallbacks = (long) refused.exits(0).number("fallbacks");
        long otherInner = (long) Json.read(answer).number("innerIterations");
        assertTrue(fallbacks > 0, refused.out());
        assertEquals(fallbacks, Json.read(answer).number("kernelFallbacks"));

        Path out = folder.resolve("out");
        Shell.run("bench", plain, marked, "--kernel-jar", kernels, "--kernel", "iterating", "--out", out, "--warm-up=0")
                .exits(0);
        Path table = out.resolve("results.csv");
        assertEquals(
                List.of(inner + " 0", otherInner + " " + fallbacks),
                Csv.parse(table, Files.readString(table)).stream()
                        .map(row -> row.cell("inner_iterations") + " " + row.cell("kernel_fallbacks"))
                        .toList());
        String page = Files.readString(out.resolve("report.html"))
                .replaceAll("<t[dh][^>]*>", "")
                .replaceAll("</t[dh]>", "|");
        assertTrue(page.contains("|inner iterations|fallbacks|</tr>"));
        assertTrue(page.contains("|" + (inner + otherInner) + "|" + fallbacks + "|</tr>"));
        assertTrue(page.contains("|" + (long) suited.number("iterations") + "|" + inner + "|"));
    }
}
