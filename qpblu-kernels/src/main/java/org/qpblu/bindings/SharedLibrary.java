package org.qpblu.bindings;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A kernel's native library. It is chosen by the name of its file, so that a version with another layout is not called.
 *
 * @param kernel names the property {@code qpblu.kernel} and the variable {@code QPBLU_KERNEL}, which give its path
 * @param stem what the file name of every version starts with
 * @param endings a pattern for the rest of the name, behind any links, of the versions that are supported
 * @param versions those versions in words
 * @param remedy how to get one
 */
record SharedLibrary(String kernel, String stem, String endings, String versions, String remedy) {
    /** RTLD_NOW without RTLD_GLOBAL: one library's BLAS or METIS must not stand in for another's. */
    private static final int PRIVATE_SYMBOLS = 2;

    /** The file or folder that the user has named. Nothing else is then searched. */
    Optional<Path> given() {
        return Optional.ofNullable(System.getProperty("qpblu." + kernel, System.getenv(variable())))
                .filter(path -> !path.isEmpty())
                .map(Path::of);
    }

    /** The first file of a supported version: in these folders, on the library path, or in the conda environment. */
    Path find(List<Path> firstFolders) throws UnavailableException {
        if (!Platform.isLinux() || Native.POINTER_SIZE != Long.BYTES) {
            throw new UnavailableException("runs only on 64-bit Linux", null);
        }
        List<Path> places = given().map(List::of).orElseGet(() -> folders(firstFolders));
        List<Path> files = places.stream().flatMap(this::filesAt).toList();
        for (Path file : files) {
            if (file.getFileName().toString().matches(stem + endings)) {
                return file;
            }
        }
        if (!files.isEmpty()) {
            throw refusal(files.get(0).toString());
        }
        String where = given().map(path -> " at " + path).orElse("");
        throw new UnavailableException("needs " + stem + ", which was not found" + where + ". " + advice(), null);
    }

    /** Binds the native methods of a class to a file that {@link #find} has returned. */
    static void bind(Class<?> methods, Path file) throws UnavailableException {
        try {
            Map<String, Integer> options = Map.of(Library.OPTION_OPEN_FLAGS, PRIVATE_SYMBOLS);
            Native.register(methods, NativeLibrary.getInstance(file.toString(), options));
        } catch (UnsatisfiedLinkError e) {
            // After a heading of JNA's comes the loader's reason, such as a missing dependency.
            List<String> lines = String.valueOf(e.getMessage()).lines().toList();
            throw new UnavailableException("cannot load " + file + ": " + lines.get(lines.size() > 1 ? 1 : 0), e);
        }
    }

    /** The refusal of a library whose version, or whose layout, is not one of those supported. */
    UnavailableException refusal(String found) {
        return new UnavailableException("found " + found + ", but needs " + versions + ". " + advice(), null);
    }

    private String advice() {
        return remedy + "; or set " + variable() + " to the library's file or folder";
    }

    private String variable() {
        return "QPBLU_" + kernel.toUpperCase(Locale.ROOT);
    }

    private static List<Path> folders(List<Path> first) {
        List<Path> folders = new ArrayList<>(first);
        // Once this class of JNA is loaded, the last property lists the system's folders and those of ldconfig.
        NativeLibrary.getProcess();
        for (String list : List.of(
                System.getProperty("jna.library.path", ""),
                System.getenv().getOrDefault("LD_LIBRARY_PATH", ""),
                System.getProperty("jna.platform.library.path", ""))) {
            Arrays.stream(list.split(File.pathSeparator))
                    .filter(folder -> !folder.isEmpty())
                    .forEach(folder -> folders.add(Path.of(folder)));
        }
        Optional.ofNullable(System.getenv("CONDA_PREFIX")).ifPresent(prefix -> folders.add(Path.of(prefix, "lib")));
        return folders;
    }

    /** A file itself, or the versions in a folder, newest first. Links are followed, for the version in the name. */
    private Stream<Path> filesAt(Path place) {
        String[] names = place.toFile().list((folder, name) -> name.startsWith(stem) && name.contains(".so"));
        Stream<Path> files = names == null
                ? Stream.of(place)
                : Arrays.stream(names).sorted(Comparator.reverseOrder()).map(place::resolve);
        return files.filter(Files::isRegularFile).map(SharedLibrary::behindLinks);
    }

    private static Path behindLinks(Path file) {
        try {
            return file.toRealPath();
        } catch (IOException e) {
            return file.toAbsolutePath();
        }
    }
}
