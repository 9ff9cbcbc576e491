package dev.holdfast.servers;

import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** A DynamoDB server on a free loopback port. Tables are usable as soon as they are created. */
public final class Dynalite implements AutoCloseable {
    private static final Pattern LISTENING = Pattern.compile("Listening on port (\\d+)\\R");

    /**
     * Dynalite's own command line reads port 0 as its default port. Idle connections are kept, because a client that
     * reuses one just as Node drops it sees a reset.
     */
    private static final String SERVER = """
            const [, dynalite, path] = process.argv;
            const server = require(dynalite)({ path, createTableMs: 0, deleteTableMs: 0, updateTableMs: 0 });
            server.keepAliveTimeout = 0;
            server.listen(0, "127.0.0.1", () => console.log(`Listening on port ${server.address().port}`));
            """;

    private final ServerDirectory directory;
    private final ChildProcess process;
    private final URI url;

    private Dynalite(ServerDirectory directory, List<String> storage) {
        var command = new ArrayList<>(
                List.of("node", "--eval", SERVER, NodeTools.dynalite().toString()));
        command.addAll(storage);
        this.directory = directory;
        this.process = directory.launch("dynalite", command);
        this.url = URI.create("http://127.0.0.1:" + process.awaitOutput(LISTENING));
    }

    /** Keeps its tables in {@code dir}, where the next start finds them. */
    public static Dynalite start(Path dir) {
        var directory = ServerDirectory.kept(dir);
        return new Dynalite(directory, List.of(directory.resolve("tables").toString()));
    }

    public static Dynalite inMemory() {
        return new Dynalite(ServerDirectory.temporary(), List.of());
    }

    public URI url() {
        return url;
    }

    @Override
    public void close() {
        process.close();
        directory.close();
    }
}
