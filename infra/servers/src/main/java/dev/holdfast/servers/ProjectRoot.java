package dev.holdfast.servers;

import java.nio.file.Files;
import java.nio.file.Path;

/** Finds the checkout, wherever inside it a build or a command was started. */
public final class ProjectRoot {
    private static final String PROPERTY = "holdfast.root";
    private static final String MARKER = "template.yaml";

    private ProjectRoot() {}

    /** The {@code holdfast.root} system property, or else the nearest enclosing directory with template.yaml. */
    public static Path find() {
        String configured = System.getProperty(PROPERTY);
        if (configured != null) return Path.of(configured).toAbsolutePath().normalize();

        Path start = Path.of("").toAbsolutePath();
        for (Path directory = start; directory != null; directory = directory.getParent()) {
            if (Files.isRegularFile(directory.resolve(MARKER))) return directory;
        }
        throw new IllegalStateException("No %s in or above %s. Run from the Holdfast checkout, or set -D%s."
                .formatted(MARKER, start, PROPERTY));
    }
}
