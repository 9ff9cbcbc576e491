package dev.holdfast.servers;

import java.nio.file.Files;
import java.nio.file.Path;

/** Where the build put the npm packages of infra/package.json. */
public final class NodeTools {
    private NodeTools() {}

    /** The native binary. The package's own launcher would put a Node process between anvil and its signals. */
    public static Path anvil() {
        String os = System.getProperty("os.name").startsWith("Mac") ? "darwin" : "linux";
        // npm chose by Node's architecture, which under Rosetta need not be the JVM's.
        Path arm = modules().resolve("@foundry-rs/anvil-" + os + "-arm64/bin/anvil");
        return Files.exists(arm) ? arm : file("@foundry-rs/anvil-" + os + "-amd64/bin/anvil");
    }

    public static Path dynalite() {
        return file("dynalite/index.js");
    }

    /** A file of an installed package, by its path under node_modules. */
    public static Path file(String path) {
        Path file = modules().resolve(path);
        if (Files.exists(file)) return file;
        throw new IllegalStateException(file + " is not installed. Run `npm ci` in infra/.");
    }

    private static Path modules() {
        return ProjectRoot.find().resolve("infra/node_modules");
    }
}
