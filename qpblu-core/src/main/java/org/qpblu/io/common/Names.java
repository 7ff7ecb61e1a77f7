package org.qpblu.io.common;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.qpblu.io.text.BadInputException;
import org.qpblu.io.text.Diagnostics;
import org.qpblu.io.text.Encoding;
import org.qpblu.io.text.Line;
import org.qpblu.io.text.SizeLimits;

/** Numbers names in the order of their arrival. Two names are the same if their bytes are. */
public final class Names {
    private final Diagnostics diagnostics;
    private final Map<String, Integer> numbers = new HashMap<>();
    private final List<String> names = new ArrayList<>();
    private final Map<Integer, Integer> beyondAscii = new LinkedHashMap<>();

    public Names(Diagnostics diagnostics) {
        this.diagnostics = diagnostics;
    }

    int size() {
        return names.size();
    }

    private static String key(byte[] text, int from, int to) {
        return new String(text, from, to - from, StandardCharsets.ISO_8859_1);
    }

    /** Returns the number of the name in a field, or -1. */
    public int find(Line line, int field) {
        return numbers.getOrDefault(key(line.bytes(), line.start(field), line.end(field)), -1);
    }

    /** Returns the number of a name that the file has in UTF-8, or -1. */
    int find(String name) {
        byte[] bytes = name.getBytes(StandardCharsets.UTF_8);
        return numbers.getOrDefault(key(bytes, 0, bytes.length), -1);
    }

    /** Returns the number of the name in a range of the line's bytes, and adds it if it is new. */
    public int findOrAdd(Line line, int from, int to) throws BadInputException {
        String key = key(line.bytes(), from, to);
        Integer known = numbers.putIfAbsent(key, size());
        if (known != null) {
            return known;
        }
        diagnostics.limit(line.number(), "a name has", to - from, SizeLimits.NAME_BYTES, "bytes");
        diagnostics.limit(line.number(), "there are", size() + 1, SizeLimits.DIMENSION, "names");
        boolean ascii = Encoding.isAscii(line.bytes(), from, to);
        if (!ascii) {
            beyondAscii.put(size(), line.number());
        }
        names.add(ascii ? key : Encoding.decode(line.bytes(), from, to));
        return size() - 1;
    }

    /** Adds a name, and tells whether it is new. */
    public boolean add(String name) {
        byte[] bytes = name.getBytes(StandardCharsets.UTF_8);
        return numbers.putIfAbsent(key(bytes, 0, bytes.length), size()) == null && names.add(name);
    }

    /** Returns the number of each name that is not all ASCII, and the line on which it first appears. */
    Map<Integer, Integer> beyondAscii() {
        return beyondAscii;
    }

    public String get(int index) {
        return names.get(index);
    }

    public String quoted(int index) {
        return Diagnostics.quote(get(index));
    }

    List<String> toList() {
        return names;
    }

    /** Returns a question that offers a name which differs by one slip or in case only; else nothing. */
    public String suggestion(String unknown) {
        for (int k = 0; k < size(); k++) {
            if (!get(k).equals(unknown) && isNear(get(k), unknown)) {
                return " (did you mean " + quoted(k) + "?)";
            }
        }
        return "";
    }

    private static boolean isNear(String a, String b) {
        int shorter = Math.min(a.length(), b.length());
        int head = Arrays.mismatch(a.toCharArray(), b.toCharArray());
        int tail = 0;
        while (head + tail < shorter && a.charAt(a.length() - 1 - tail) == b.charAt(b.length() - 1 - tail)) {
            tail++;
        }
        int differing = Math.max(a.length(), b.length()) - head - tail;
        boolean swapped = differing == 2
                && a.length() == b.length()
                && a.charAt(head) == b.charAt(head + 1)
                && a.charAt(head + 1) == b.charAt(head);
        return a.equalsIgnoreCase(b) || (shorter > 1 && (differing <= 1 || swapped));
    }
}
