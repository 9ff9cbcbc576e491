package dev.holdfast.sandbox.runtime;

import java.nio.file.Path;
import java.util.List;

/**
 * The virtual machine that a function gets.
 *
 * @param snapStart whether the runtime runs the checkpoint and restore hooks before the first event. No snapshot is
 *     taken: the same process carries on
 */
public record Jvm(Path javaHome, int memoryMb, boolean snapStart) {
    /** Lambda leaves the rest for metaspace, compiled code and threads. */
    private static final int HEAP_PERCENT = 85;

    /** This JDK, as a 512 MB function. */
    public static Jvm current() {
        return new Jvm(Path.of(System.getProperty("java.home")), 512, false);
    }

    public Jvm withHome(Path home) {
        return new Jvm(home, memoryMb, snapStart);
    }

    public Jvm withSnapStart() {
        return new Jvm(javaHome, memoryMb, true);
    }

    List<String> command() {
        return List.of(
                javaHome.resolve("bin/java").toString(),
                "-Xmx" + memoryMb * HEAP_PERCENT / 100 + "m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-XX:+ExitOnOutOfMemoryError",
                "--add-opens=java.base/java.util=ALL-UNNAMED",
                "--enable-native-access=ALL-UNNAMED",
                "-Dorg.crac.Core.Compat=com.amazonaws.services.lambda.crac");
    }
}
