package org.qpblu.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qpblu.Problem;
import org.qpblu.WorkingSet;
import org.qpblu.WorkingSet.Activity;
import org.qpblu.io.text.Folder;

class OutputFilesTest extends ReadingTestBase {
    private static final WorkingSet SET = WorkingSet.of(
            new Activity[] {Activity.UPPER, Activity.TEMPORARY, Activity.INACTIVE, Activity.LOWER},
            new Activity[] {Activity.UPPER, Activity.INACTIVE, Activity.LOWER, Activity.LOWER});

    @Test
    void aFailedWriteLeavesTheOldFileAndNothingElse() throws IOException {
        Path target = file("answer", "old");
        IOException error = assertThrows(
                IOException.class,
                () -> OutputFiles.write(target, out -> {
                    out.write(new byte[200_000]);
                    throw new IOException("disk full");
                }));
        assertEquals(target + ": disk full", error.getMessage());
        assertEquals("old", Files.readString(target));
        assertEquals(List.of(target), Folder.list(folder).files());
        assertArrayEquals(new String[] {"answer"}, folder.toFile().list());
    }

    @Test
    void aLinkIsFollowedAndAMissingFolderIsNamed() throws IOException {
        Path target = file("answer", "old");
        OutputFiles.write(Files.createSymbolicLink(folder.resolve("link"), target), out -> out.write('!'));
        assertEquals("!", Files.readString(target));
        IOException error =
                assertThrows(IOException.class, () -> OutputFiles.write(folder.resolve("no/file"), out -> {}));
        assertTrue(error.getMessage().endsWith("its folder does not exist"), error.getMessage());
    }

    @Test
    void aWorkingSetSurvivesAwkwardNames() throws IOException {
        Problem problem = Samples.problem().toBuilder()
                .variableNames(List.of("a b", "a%20b", "", "a b"))
                .build();
        Path file = folder.resolve("start.gz");
        WorkingSetFiles.save(SET, problem, file);
        assertEquals(SET, WorkingSetFiles.load(file, problem, options));
        assertEquals(List.of(), warnings);
    }

    @Test
    void aWorkingSetOfVersionOneOpens() throws IOException {
        Path file = file("start", """
                QPBLU-WORKING-SET 1
                # a comment
                variable rye%20loaf upper
                variable cake temporary
                variable rolls inactive
                row oven lower
                end
                """);
        Problem problem = Samples.problem().toBuilder()
                .variableNames(List.of("rye loaf", "cake", "rolls", "jam"))
                .build();
        Activity no = Activity.INACTIVE;
        assertEquals(
                WorkingSet.of(
                        new Activity[] {Activity.UPPER, Activity.TEMPORARY, no, no},
                        new Activity[] {Activity.LOWER, no, no, no}),
                WorkingSetFiles.load(file, problem, options));
        assertEquals(List.of(), warnings);
    }

    @Test
    void aWorkingSetIsMatchedByName() throws IOException {
        Path file = folder.resolve("start");
        WorkingSetFiles.save(SET, Samples.problem(), file);
        Problem other =
                Problem.builder(3).variableNames(List.of("jam", "tea", "bread")).build();
        assertEquals(
                WorkingSet.of(new Activity[] {Activity.LOWER, Activity.INACTIVE, Activity.UPPER}, new Activity[0]),
                WorkingSetFiles.load(file, other, options));
        assertWarned(3, "has no \"cake\"");
        assertThrows(IllegalArgumentException.class, () -> WorkingSetFiles.save(SET, other, file));
    }

    @ParameterizedTest
    @CsvSource({
        "NAME, 1, not a saved working set",
        "QPBLU-WORKING-SET 2|end, 1, reads version 1",
        "QPBLU-WORKING-SET 1|row oven tight|end, 2, the activity",
        "QPBLU-WORKING-SET 1|row oven upper, 2, truncated"
    })
    void faultyWorkingSetsNameTheirLine(String text, int line, String cause) throws IOException {
        Path file = file("start", text.replace('|', '\n'));
        assertRefused(() -> WorkingSetFiles.load(file, Samples.problem(), options), line, cause);
    }
}
