package org.qpblu.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.qpblu.Settings;
import org.qpblu.cli.options.Arguments;
import org.qpblu.cli.options.Flag;
import org.qpblu.cli.options.SolverOptions;
import org.qpblu.spi.KernelOptions;

class OptionsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            slove FILE                              | did you mean "solve"?
            solve                                   | too few arguments
            info FILE more                          | "more" is one argument too many
            solve FILE --tolerence 1e-6             | did you mean "--tolerance"?
            solve FILE --start hot                  | solve has no option --start
            solve FILE --tolerance                  | a value is missing: --tolerance T
            solve FILE --tolerance NaN              | --tolerance needs a number, not "NaN"
            solve FILE --tolerance 2                | --tolerance: the tolerance must be in (0, 1)
            solve FILE --time-limit -1              | not negative
            solve FILE --threads 1.5                | a whole number
            solve FILE --crash best                 | one of auto, basis, interior
            solve FILE --kernel nope                | there is no kernel "nope"
            solve FILE --solution FILE              | would overwrite the problem
            solve FILE --solution FILE.d/a.json     | there is no folder
            solve FILE --warm-start FILE            | p.qps:1:
            solve FILE.missing                      | p.qps.missing:
            sequence FILE                           | p.qps
            bench FILE --kernel ldl,nope            | there is no kernel "nope"
            bench FILE --add-hessian 1,x            | needs a number, not "x"
            bench FILE --tolerance 1e-6,1e-9        | needs a number
            bench FILE --external a=b               | {problem} and {solution}
            solve FILE --kernel-option a            | --kernel-option needs NAME=VALUE, not "a"
            solve FILE --kernel-option a=1          | "a" needs --kernel
            bench FILE --kernel lu --kernel-option a=1 | "a" is no option of lu
            bench FILE --start cold                 | --start needs --sequences
            bench FILE --sequences                  | is not a folder, which a sequence must be
            bench FILE --out FILE                   | is not a folder
            """)
    void badUsageGetsOneLine(String line, String message) throws IOException {
        String file = Samples.write(folder, "p.qps", Samples.projection(3)).toString();
        Shell.run(Stream.of(line.split(" "))
                        .map(word -> word.replace("FILE", file))
                        .toArray())
                .refuses(message);
    }

    @Test
    void aFaultInAFileIsGivenWithItsLine() throws IOException {
        Path file = Samples.write(folder, "p.qps", Samples.projection(3).replace("-1 cap 1", "-1 cop 1"));
        Shell.run("solve", file).refuses(file + ":7: ");
        Shell lenient = Shell.run("solve", file, "--lenient").exits(0);
        assertTrue(lenient.err().contains(file + ":7: row \"cop\" is not in ROWS"), lenient.err());
    }

    @Test
    void anOptionsFileOfAnotherVersionIsRefused() throws IOException {
        Path file = Samples.write(folder, "options", "version = 2\n");
        Shell.run("solve", Samples.portfolio(), "--options", file).refuses(":1: this is version 2");
    }

    @Test
    void anOptionsFileReachesEverySetting() throws Exception {
        Path file = Samples.write(folder, "options", """
                version = 1
                tolerance = 1e-7  # a comment
                gap = 0.01
                time-limit = 5
                iteration-limit = 1e3
                crash = basis
                repair = regularization
                update-limit = 7
                scaling = off
                presolve = off
                convexify
                assume-convex
                starts = 3
                seed = 5
                profile
                kernel = lu
                threads = 2
                pivot-tolerance = 0.3
                pivoting = rook
                ordering = natural
                rank-tolerance = 1e-7
                refinement-steps = 3
                preconditioner = state-control
                inner-tolerance = 1e-8
                inner-limit = 50
                keep-factors = 20
                separate-solves = off
                pivot-reuse = off
                matching = on
                block-triangular = on
                fallback = off
                """);
        Settings settings = settings("--options", file.toString());
        assertAllDiffer(Settings.defaults(), settings, Set.of("listener"));
        assertAllDiffer(KernelOptions.defaults(), settings.kernelOptions(), Set.of("ownOptions"));
        assertEquals(1000, settings.iterationLimit());
        assertEquals(0.3, settings.kernelOptions().pivotTolerance().orElseThrow());
        assertEquals(
                1e-5,
                settings("--tolerance", "1e-5", "--options", file.toString()).tolerance());
    }

    @Test
    void aKernelTakesOptionsOfItsOwn() throws IOException {
        String kernels = TestKernels.folder(folder).toString();
        Path file =
                Samples.write(folder, "options", "kernel = tuned\nkernel-option = error=1\nkernel-option mood = calm");
        assertEquals(
                Map.of("error", "0.5", "mood", "calm"),
                settings("--kernel-jar", kernels, "--kernel-option", "error=0.5", "--options", file.toString())
                        .kernelOptions()
                        .ownOptions());
        assertTrue(Shell.run("kernels", "--kernel-jar", kernels).exits(0).out().contains("mood: has no effect"));
        Shell.run("solve", "-", "--kernel-jar", kernels, "--options", file, "--kernel-option", "eror=1")
                .refuses("--kernel-option: \"eror\" is no option of tuned (did you mean \"error\"?)");
        Shell.run("solve", "-", "--kernel-jar", kernels, "--options", file, "--kernel-option", "error=x")
                .refuses("--kernel-option: error must be a number");
    }

    @Test
    void anOptionsFileMayComeFromAnyEditor() throws IOException {
        Path file = Files.writeString(
                folder.resolve("options"), "# mine\r\n\r\nTIME_LIMIT:\t5 \r\nKernel = LU\r\nScaling = OFF\r\n", UTF_16);
        Settings settings = settings("--options", file.toString());
        assertEquals(5, settings.timeLimit());
        assertEquals(false, settings.scaling());
        assertEquals("lu", settings.kernel().orElseThrow().name());
        Files.writeString(file, "\ntime-limt = 5\n");
        Shell.run("solve", "-", "--options", file)
                .refuses(":2: there is no option \"time-limt\" (did you mean \"time-limit\"?)");
    }

    @ParameterizedTest
    @EnumSource(Command.class)
    void theHelpAndTheManualListEveryOption(Command command) throws IOException {
        String help = Shell.run(Flag.spelling(command), "--help").exits(0).out();
        String manual = Files.readString(Shell.ROOT.resolve("docs/cli.md"));
        for (Flag flag : command.flags()) {
            assertTrue(help.contains("  " + flag.synopsis()), flag.dashed());
            assertTrue(manual.matches("(?s).*`" + flag.dashed() + "[ `].*"), flag.dashed());
        }
        assertTrue(Shell.run("--help").exits(0).out().contains(command.synopsis()));
    }

    private static Settings settings(String... words) throws IOException {
        return SolverOptions.settings(Arguments.parse("solve", Command.SOLVE.flags(), List.of(words)));
    }

    /** Fails when the library gains a setting that no option changes. */
    private static void assertAllDiffer(Object defaults, Object changed, Set<String> exempt) throws Exception {
        for (Method getter : defaults.getClass().getMethods()) {
            if (getter.getDeclaringClass() != Object.class
                    && getter.getParameterCount() == 0
                    && getter.getReturnType() != defaults.getClass()
                    && !exempt.contains(getter.getName())) {
                assertNotEquals(getter.invoke(defaults), getter.invoke(changed), getter.getName());
            }
        }
    }
}
