package org.qpblu.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The script {@code qpblu} in a distribution, with a stand-in for the JVM that prints the archive it is given. */
@Timeout(300)
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
    private static final String JAVA = """
            #!/bin/sh
            case "$*" in *-jar*) ;; *) [ -z "$TRAINING_FAILS" ] || exit 1 ;; esac
            for word; do
                case $word in
                    -XX:ArchiveClassesAtExit=* | -XX:AOTCache=*.new) echo classes >"${word#*=}" ;;
                    -XX:SharedArchiveFile=* | -XX:AOTCache=*) echo "${word%%=*} ${word##*/}" ;;
                esac
            done
            """;

    @TempDir
    Path root;

    private Path folder;

    @BeforeEach
    void install() throws IOException {
        folder = root.resolve("with a blank");
        Samples.write(folder, "bin/qpblu", Files.readString(Shell.ROOT.resolve("qpblu")));
        writeJar("first");
        for (String version : List.of("17.0.15", "25")) {
            program("jdk" + version + "/bin/java", JAVA);
            Samples.write(
                    folder, "jdk" + version + "/release", "OS_NAME=\"Linux\"\nJAVA_VERSION=\"" + version + "\"\n");
        }
    }

    @Test
    void eachJdkGetsAnArchiveOfItsOwnKind() throws Exception {
        assertEquals("-XX:SharedArchiveFile .classes-jdk17.0.15.jsa", launch("17.0.15", Map.of()));
        assertTrue(launch("25", Map.of()).matches("-XX:AOTCache \\.classes-jdk25\\.\\d+\\.aot"));
        assertEquals(3, files().size(), files().toString());
    }

    @Test
    void otherJarsGetAnotherCacheEvenIfTheirDateIsTheSame() throws Exception {
        String first = launch("25", Map.of());
        assertEquals(first, launch("25", Map.of("TRAINING_FAILS", "yes")));
        writeJar("other");
        String second = launch("25", Map.of());
        assertNotEquals(first, second);
        assertEquals(List.of(second.split(" ", 2)[1], "qpblu.jar"), files());
    }

    @Test
    void aFailedTrainingOrTheUsersOwnChoiceLeavesTheArchiveOut() throws Exception {
        assertEquals("", launch("25", Map.of("JAVA_OPTS", "-Xmx1g -Xshare:off")));
        assertEquals(List.of("qpblu.jar"), files());
        assertEquals("", launch("25", Map.of("TRAINING_FAILS", "yes")));
        assertEquals("", launch("25", Map.of()));
    }

    @Test
    void theLockNeedsNoLinksAndSurvivesNoOwner() throws Exception {
        program("tools/ln", "#!/bin/sh\nexit 1\n");
        Samples.write(folder, "lib/.lock", "");
        String path = folder.resolve("tools") + File.pathSeparator + System.getenv("PATH");
        assertTrue(launch("25", Map.of("PATH", path)).startsWith("-XX:AOTCache"));
        assertFalse(files().contains(".lock"));
    }

    @Test
    void whereNoLockCanBeMadeAnOldCacheIsNotUsed() throws Exception {
        assertTrue(launch("25", Map.of()).startsWith("-XX:AOTCache"));
        writeJar("other");
        Files.createDirectory(folder.resolve("lib/.lock"));
        assertEquals("", launch("25", Map.of()));
    }

    private void writeJar(String contents) throws IOException {
        Files.setLastModifiedTime(Samples.write(folder, "lib/qpblu.jar", contents), FileTime.fromMillis(0));
    }

    private void program(String name, String text) throws IOException {
        assertTrue(Samples.write(folder, name, text).toFile().setExecutable(true));
    }

    private List<String> files() throws IOException {
        try (Stream<Path> files = Files.list(folder.resolve("lib"))) {
            return files.map(file -> file.getFileName().toString()).sorted().toList();
        }
    }

    private String launch(String version, Map<String, String> variables) throws IOException, InterruptedException {
        ProcessBuilder builder =
                new ProcessBuilder("sh", folder.resolve("bin/qpblu").toString());
        builder.environment().keySet().removeIf(name -> name.matches(".*(JAVA|QPBLU).*"));
        builder.environment().put("JAVA_HOME", folder.resolve("jdk" + version).toString());
        builder.environment().putAll(variables);
        Process process = builder.redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
        assertEquals(0, process.waitFor(), output);
        return output;
    }
}
