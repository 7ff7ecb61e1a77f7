package org.qpblu.cli.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.qpblu.cli.options.Arguments;
import org.qpblu.cli.options.Flag;
import org.qpblu.cli.system.Destinations;

/** The finished runs, a file each. Its name is a hash of all that decides the run, so a change makes a new run. */
final class Journal {
    static final String FOLDER = "runs";
    static final String FILES = "*-*-*-*-*.properties";

    private final Path folder;
    private final String reading;

    Journal(Path folder, Arguments arguments) throws IOException {
        this.folder = Destinations.folder(folder);
        Optional<Path> hessian = arguments.path(Flag.HESSIAN);
        reading = arguments.isOn(Flag.RELAX_INTEGRALITY) + " " + arguments.isOn(Flag.LENIENT)
                + (hessian.isPresent() ? stamp(hessian.get()) : "");
    }

    /** Text that changes when a file does, or any file in a folder. */
    static String stamp(Path path) throws IOException {
        Path real = path.toRealPath();
        StringBuilder stamp = new StringBuilder();
        try (Stream<Path> files = Files.walk(real)) {
            for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                stamp.append(file + " " + Files.size(file) + " " + Files.getLastModifiedTime(file) + "\n");
            }
        }
        return stamp.toString();
    }

    /** The file for one run of a contender with this {@link Contender#identity()}. */
    Path entry(String identity, Task task) throws IOException {
        String key = String.join(
                "\n", identity, reading, stamp(task.file()), task.instance().shift());
        return folder.resolve(UUID.nameUUIDFromBytes(key.getBytes(UTF_8)) + ".properties");
    }
}
