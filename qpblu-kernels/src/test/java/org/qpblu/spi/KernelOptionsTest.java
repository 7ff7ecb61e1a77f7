package org.qpblu.spi;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class KernelOptionsTest {
    /** A solver keeps its factors under equal options, so every option must count, and survive a copy. */
    @Test
    void optionsAreEqualOnlyIfEachValueIs() throws ReflectiveOperationException {
        KernelOptions defaults = KernelOptions.defaults();
        List<Method> setters = Arrays.stream(KernelOptions.class.getMethods())
                .filter(method -> method.getName().startsWith("with") && method.getParameterCount() == 1)
                .toList();
        for (Method setter : setters) {
            Class<?> type = setter.getParameterTypes()[0];
            String name = setter.getName();
            Object old = KernelOptions.class
                    .getMethod(Character.toLowerCase(name.charAt(4)) + name.substring(5))
                    .invoke(defaults);
            Object value = 0.25;
            if (type.isEnum()) {
                value = type.getEnumConstants()[1];
            } else if (type != double.class) {
                value = old instanceof Boolean on ? (Object) !on : (Object) 7;
            }
            KernelOptions changed = (KernelOptions) setter.invoke(defaults, value);
            KernelOptions copied = changed.withThreads(changed.threads());
            assertNotEquals(defaults, changed, name);
            assertEquals(changed, copied, name);
            assertEquals(changed.hashCode(), copied.hashCode(), name);
        }
    }

    @Test
    void ownOptionsAddUpAndTheLastValueWins() {
        KernelOptions first = KernelOptions.defaults().withOwnOption("block", "4");
        KernelOptions second =
                first.withOwnOption("mode", "fast").withOwnOption("block", "8").withThreads(2);
        assertEquals(Map.of("block", "4"), first.ownOptions());
        assertEquals(Map.of("block", "8", "mode", "fast"), second.ownOptions());
        assertNotEquals(first, first.withOwnOption("block", "8"));
        assertEquals(first, KernelOptions.defaults().withOwnOption("block", "4"));
    }
}
