package org.qpblu;

import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * States what a class offers as lines of the form {@code Class: fact}. A change that breaks a caller takes a line away.
 * One that breaks an implementer adds a line with {@link #DUTY}.
 */
final class Signatures {
    static final String DUTY = ": implementers write ";

    private Signatures() {}

    /** The lines of a class and of those nested in it; none if it is not visible. */
    static List<String> of(Class<?> type) {
        List<String> lines = new ArrayList<>();
        if (!isVisible(type.getModifiers())) {
            return lines;
        }
        String name = type.getName();
        lines.add(name + ": " + kind(type));
        Stream.concat(Stream.ofNullable(type.getGenericSuperclass()), Arrays.stream(type.getGenericInterfaces()))
                .filter(parent -> parent != Object.class && parent != Record.class && !type.isEnum())
                .forEach(parent -> lines.add(name + ": is a " + brief(parent)));
        for (Field field : type.getDeclaredFields()) {
            add(lines, field, brief(field.getGenericType()) + " " + field.getName());
        }
        for (Constructor<?> constructor : type.getDeclaredConstructors()) {
            add(lines, constructor, "new" + parameters(constructor));
        }
        for (Method method : type.getDeclaredMethods()) {
            String call = method.getName() + parameters(method);
            add(lines, method, brief(method.getGenericReturnType()) + " " + call);
            if (isOpen(type) && Modifier.isAbstract(method.getModifiers())) {
                lines.add(name + DUTY + call);
            }
        }
        Arrays.stream(type.getDeclaredClasses()).forEach(nested -> lines.addAll(of(nested)));
        return lines;
    }

    private static void add(List<String> lines, Member member, String declaration) {
        int modifiers = member.getModifiers();
        if (isVisible(modifiers) && !member.isSynthetic()) {
            String marks = Modifier.toString(modifiers & (Modifier.PROTECTED | Modifier.STATIC));
            lines.add(member.getDeclaringClass().getName() + ": " + (marks + " " + declaration).strip());
        }
    }

    private static boolean isVisible(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }

    private static boolean isOpen(Class<?> type) {
        return !type.isSealed() && !type.isEnum() && !Modifier.isFinal(type.getModifiers());
    }

    private static String kind(Class<?> type) {
        if (type.isEnum() || type.isRecord()) {
            return type.isEnum() ? "enum" : "record";
        }
        return (isOpen(type) ? "open " : "") + (type.isInterface() ? "interface" : "class");
    }

    private static String parameters(Executable call) {
        String thrown = list(call.getGenericExceptionTypes());
        String taken = list(call.getGenericParameterTypes());
        return "(" + (call.isVarArgs() ? taken.replaceAll("\\[]$", "...") : taken) + ")"
                + (thrown.isEmpty() ? "" : " throws " + thrown);
    }

    private static String list(Type[] types) {
        return Arrays.stream(types).map(Signatures::brief).collect(Collectors.joining(", "));
    }

    private static String brief(Type type) {
        return type.getTypeName().replaceAll("\\b(org\\.qpblu|java\\.lang|java\\.util)\\.", "");
    }
}
