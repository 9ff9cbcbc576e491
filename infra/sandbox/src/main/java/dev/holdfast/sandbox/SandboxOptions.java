package dev.holdfast.sandbox;

import dev.holdfast.sandbox.support.SandboxException;
import dev.holdfast.servers.ProjectRoot;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * How to run a sandbox.
 *
 * @param port of the HTTP and WebSocket APIs; 0 is any free port
 * @param data where state is kept across restarts; without it, nothing outlives the sandbox
 * @param manual turns off schedules and timed blocks
 * @param parameters values for the template's parameters, which win over the sandbox's own
 */
public record SandboxOptions(
        Path template, int port, Optional<Path> data, boolean manual, Map<String, String> parameters) {
    public SandboxOptions {
        if (port < 0 || port > 65_535)
            throw new SandboxException("The port must be from 0 to 65535, not " + port + ".");
        parameters = Map.copyOf(parameters);
    }

    /** The project's template on a free port, in manual mode, keeping nothing. */
    public static SandboxOptions temporary() {
        return new SandboxOptions(ProjectRoot.find().resolve("template.yaml"), 0, Optional.empty(), true, Map.of());
    }

    public SandboxOptions withTemplate(Path file) {
        return new SandboxOptions(file, port, data, manual, parameters);
    }

    public SandboxOptions withPort(int number) {
        return new SandboxOptions(template, number, data, manual, parameters);
    }

    public SandboxOptions withData(Path directory) {
        return new SandboxOptions(template, port, Optional.of(directory), manual, parameters);
    }

    /** With schedules and timed blocks. */
    public SandboxOptions automatic() {
        return new SandboxOptions(template, port, data, false, parameters);
    }

    public SandboxOptions withParameter(String name, String value) {
        var all = new HashMap<>(parameters);
        all.put(name, value);
        return new SandboxOptions(template, port, data, manual, all);
    }
}
