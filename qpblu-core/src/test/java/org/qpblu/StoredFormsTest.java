package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InvalidObjectException;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.ObjectStreamConstants;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qpblu.WorkingSet.Activity;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.KernelOptions;

class StoredFormsTest {
    private static final double INF = Double.POSITIVE_INFINITY;
    private static final SparseMatrix A =
            SparseMatrix.fromCsc(1, 2, new int[] {0, 1, 2}, new int[] {0, 0}, new double[] {0.1, 0});
    private static final SymmetricMatrix H = SymmetricMatrix.fromFull(new double[][] {{-2, 0.5}, {0.5, -1}});
    private static final Problem PROBLEM = Problem.builder(2)
            .name("Größe")
            .maximize()
            .hessian(H)
            .linear(new double[] {3, -0.0})
            .offset(7)
            .rows(A, new double[] {-INF}, new double[] {0.05})
            .bounds(new double[] {-1, 0}, new double[] {INF, 4})
            .variableNames(List.of("a b", "ξ"))
            .rowNames(List.of("limit"))
            .build();
    private static final Solution SOLUTION = Solver.solveOnce(PROBLEM, Solves.GENERAL.withProfiling(true));
    private static final WorkingSet WORKING_SET = WorkingSet.of(Activity.values(), new Activity[] {Activity.UPPER});

    /** No choice has its default. */
    private static final Settings SETTINGS = Settings.defaults()
            .withTolerance(1e-7)
            .withTimeLimit(2.5)
            .withIterationLimit(99)
            .withCrash(Settings.Crash.INTERIOR)
            .withRepair(Settings.Repair.REGULARIZATION)
            .withUpdateLimit(7)
            .withScaling(false)
            .withPresolve(false)
            .withProfiling(true)
            .withConvexify(true)
            .withAssumeConvex(true)
            .withStarts(3)
            .withSeed(-4)
            .withKernel("lu")
            .withKernelOptions(KernelOptions.defaults()
                    .withPivotTolerance(0.25)
                    .withRefinementSteps(2)
                    .withPivoting(KernelOptions.Pivoting.ROOK)
                    .withOrdering(KernelOptions.Ordering.NATURAL)
                    .withPreconditioner(KernelOptions.Preconditioner.EXACT)
                    .withInnerTolerance(1e-3)
                    .withInnerLimit(5)
                    .withKeepFactors(6)
                    .withRankTolerance(1e-9)
                    .withSeparateSolves(false)
                    .withPivotReuse(false)
                    .withMatching(true)
                    .withBlockTriangular(true)
                    .withThreads(2)
                    .withFallback(false)
                    .withOwnOption("key", "value"));

    static Object[] samples() {
        List<Object> samples = new ArrayList<>(List.of(A, H, PROBLEM, SOLUTION, WORKING_SET, SETTINGS));
        samples.add(Settings.defaults());
        samples.add(Problem.builder(0).build());
        samples.add(Solver.solveOnce(PROBLEM, Settings.defaults().withTimeLimit(0)));
        for (Family family : List.of(Family.UNBOUNDED, Family.INFEASIBLE, Family.LONG_SHALLOW_VALLEY)) {
            samples.add(Solver.solveOnce(family.draw(new Random(2)).qp().problem(), Solves.DEFAULT));
        }
        try (Solver solver = Solver.create(PROBLEM, Settings.defaults())) {
            solver.solve();
            solver.setLinear(new double[] {-1, 1});
            samples.add(solver.solve());
        }
        return samples.toArray();
    }

    /** One line for each thing that the public getters tell, so that a new getter is tested without being listed. */
    static Set<String> facts(String name, Object value) throws ReflectiveOperationException {
        Set<String> facts = new TreeSet<>();
        if (value instanceof Object[] values) {
            for (int k = 0; k < values.length; k++) {
                facts.addAll(facts(name + "[" + k + "]", values[k]));
            }
        } else if (value instanceof Optional<?> optional) {
            facts.add(name + " = " + optional.map(kernel -> ((Kernel) kernel).name()));
        } else if (value instanceof WorkingSet
                || value instanceof Enum
                || !value.getClass().getPackageName().startsWith("org.qpblu")) {
            facts.add(name + " = " + Arrays.deepToString(new Object[] {value}));
        } else {
            for (Method getter : value.getClass().getDeclaredMethods()) {
                if (getter.getModifiers() == Modifier.PUBLIC
                        && getter.getParameterCount() == 0
                        && !getter.getName().matches("to.*|hashCode|transpose")) {
                    facts.addAll(facts(name + "." + getter.getName(), getter.invoke(value)));
                }
            }
        }
        if (value instanceof Problem problem) {
            facts.add(name + ".names = "
                    + IntStream.range(0, problem.variables())
                            .mapToObj(problem::variableName)
                            .toList()
                    + IntStream.range(0, problem.rows())
                            .mapToObj(problem::rowName)
                            .toList());
        }
        return facts;
    }

    @Test
    void domainsTheGapAndTheBoundAreStored() throws Exception {
        Problem problem = Problem.builder(2)
                .linear(new double[] {1, 1})
                .bounds(new double[] {0.5, 1}, new double[] {3, 2})
                .domain(Domain.INTEGER, 0)
                .domain(Domain.SEMI_CONTINUOUS, 1)
                .build();
        Settings settings = Settings.defaults().withGap(0.01);
        Object[] values = {problem, settings, Solver.solveOnce(problem, settings)};
        Object[] read = (Object[]) read(write(values));
        assertEquals(facts("", values), facts("", read));
        assertEquals(Domain.SEMI_CONTINUOUS, ((Problem) read[0]).domain(1));
        assertEquals(1, ((Solution) read[2]).bound());
    }

    static byte[] write(Object value) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(value);
        }
        return bytes.toByteArray();
    }

    private static Object read(byte[] bytes) throws IOException, ClassNotFoundException {
        return new ObjectInputStream(new ByteArrayInputStream(bytes)).readObject();
    }

    private static byte[] resource(String name) throws IOException {
        try (InputStream in = StoredFormsTest.class.getResourceAsStream(name)) {
            return in.readAllBytes();
        }
    }

    @Test
    void everyValueComesBackWhole() throws Exception {
        Object[] samples = samples();
        assertEquals(facts("", samples), facts("", read(write(samples))));
    }

    /** The stored samples have no gap, which reads as the default. */
    @Test
    void theSampleSettingsLeaveNoChoiceUntested() throws Exception {
        Set<String> unchanged = facts("", SETTINGS);
        unchanged.retainAll(facts("", Settings.defaults()));
        assertEquals(Set.of(".gap = [1.0E-6]", ".listener = Optional.empty"), unchanged);
    }

    /** Each pair of files is what {@link #write} and {@link #facts} made of the samples in one release. */
    @ParameterizedTest
    @ValueSource(strings = "stored-1")
    void whatAReleaseHasWrittenOpensWhole(String name) throws Exception {
        Set<String> lost = new TreeSet<>(new String(resource(name + ".txt"), StandardCharsets.UTF_8)
                .lines()
                .toList());
        assertFalse(lost.isEmpty());
        lost.removeAll(facts("", read(resource(name + ".ser"))));
        assertEquals(Set.of(), lost);
    }

    @Test
    void problemsThatShareAMatrixStillShareIt() throws Exception {
        Problem[] two = (Problem[])
                read(write(new Problem[] {PROBLEM, PROBLEM.toBuilder().offset(1).build()}));
        assertSame(two[0].hessian(), two[1].hessian());
    }

    static Stream<Arguments> damage() {
        return Stream.of(
                Arguments.of(A, "version", 2, "has version 2"),
                Arguments.of(A, "indices", new int[] {0, 1}, "rowIndices[1] = 1 is out of range"),
                Arguments.of(A, "starts", new int[] {0, 3, 2}, "columnStarts[2]"),
                Arguments.of(A, "values", new double[] {1, Double.NaN}, "must be finite"),
                Arguments.of(A, "symmetric", true, "must be square"),
                Arguments.of(H, "indices", new int[] {0, 1, 0}, "above the diagonal"),
                Arguments.of(PROBLEM, "version", 2, "has version 2, but this release of QPBLU reads only version 1"),
                Arguments.of(PROBLEM, "lower", new double[] {0, 5}, "lower[1] = 5.0 is above upper[1] = 4.0"),
                Arguments.of(PROBLEM, "linear", new double[3], "the Hessian has order 2"),
                Arguments.of(PROBLEM, "hessian", null, "hessian"),
                Arguments.of(PROBLEM, "rowNames", new String[] {"a", "b"}, "rowNames has length 2"),
                Arguments.of(WORKING_SET, "version", 0, "has version 0"),
                Arguments.of(WORKING_SET, "rows", "LX", "rows[1] is 'X'"),
                Arguments.of(SOLUTION, "version", 2, "has version 2"),
                Arguments.of(SOLUTION, "status", "GOOD", "GOOD"),
                Arguments.of(SOLUTION, "status", "UNBOUNDED", "ray has length 0"),
                Arguments.of(SOLUTION, "y", new double[2], "y has length 2"),
                Arguments.of(SOLUTION, "x", new double[] {0, Double.NaN}, "x[1] = NaN"),
                Arguments.of(SOLUTION, "counts", new long[1], "counts has length 1"),
                Arguments.of(SETTINGS, "version", 2, "has version 2"),
                Arguments.of(SETTINGS, "tolerance", -1.0, "the tolerance must be in (0, 1)"),
                Arguments.of(SETTINGS, "kernel", "absent", "there is no kernel \"absent\""));
    }

    @ParameterizedTest
    @MethodSource("damage")
    void aBadFormIsRefusedWithItsFault(Object value, String component, Object bad, String fault) throws Exception {
        Method writeReplace = value.getClass().getDeclaredMethod("writeReplace");
        writeReplace.setAccessible(true);
        Object form = writeReplace.invoke(value);
        List<Object> parts = new ArrayList<>();
        List<Class<?>> types = new ArrayList<>();
        for (RecordComponent part : form.getClass().getRecordComponents()) {
            Method getter = part.getAccessor();
            getter.setAccessible(true);
            parts.add(part.getName().equals(component) ? bad : getter.invoke(form));
            types.add(part.getType());
        }
        Constructor<?> constructor = form.getClass().getDeclaredConstructor(types.toArray(Class<?>[]::new));
        constructor.setAccessible(true);
        byte[] bytes = write(constructor.newInstance(parts.toArray()));
        String message =
                assertThrows(InvalidObjectException.class, () -> read(bytes)).getMessage();
        assertTrue(message.contains(fault), message);
    }

    @ParameterizedTest
    @ValueSource(
            classes = {
                SparseMatrix.class,
                SymmetricMatrix.class,
                Problem.class,
                Solution.class,
                WorkingSet.class,
                Settings.class
            })
    void aStreamCannotSkipTheChecks(Class<?> type) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);
        out.writeShort(ObjectStreamConstants.STREAM_MAGIC);
        out.writeShort(ObjectStreamConstants.STREAM_VERSION);
        out.write(new byte[] {ObjectStreamConstants.TC_OBJECT, ObjectStreamConstants.TC_CLASSDESC});
        out.writeUTF(type.getName());
        out.writeLong(ObjectStreamClass.lookup(type).getSerialVersionUID());
        out.write(new byte[] {ObjectStreamConstants.SC_SERIALIZABLE, 0, 0});
        out.write(new byte[] {ObjectStreamConstants.TC_ENDBLOCKDATA, ObjectStreamConstants.TC_NULL});
        assertThrows(InvalidObjectException.class, () -> read(bytes.toByteArray()));
    }

    @Test
    void settingsThatCouldNotComeBackAreNotWritten() {
        assertThrows(NotSerializableException.class, () -> write(SETTINGS.withListener(progress -> true)));
        Kernel own = new Kernel() {
            @Override
            public String name() {
                return "ldl";
            }

            @Override
            public Factorization create(KernelOptions options) {
                throw new UnsupportedOperationException();
            }
        };
        assertThrows(NotSerializableException.class, () -> write(SETTINGS.withKernel(own)));
    }
}
