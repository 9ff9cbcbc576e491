package dev.holdfast.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.abort;

import dev.holdfast.sandbox.runtime.FunctionSpec;
import dev.holdfast.sandbox.runtime.Jvm;
import dev.holdfast.sandbox.runtime.RuntimeProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The packaged jars, each in a 512 MB JVM of its own, under the client that Lambda's Java runtime is made of. */
@EnabledOnOs(value = OS.LINUX, disabledReason = "The runtime interface client has native code for Linux only")
class RuntimeClientTest {
    @TestFactory
    Stream<DynamicTest> oneJarServesItsSampleOnThisJdkAfterTheSnapStartHooks(@TempDir Path folder) throws IOException {
        return story(folder, Jvm.current().withSnapStart()).limit(1);
    }

    @TestFactory
    @Tag("full")
    Stream<DynamicTest> everyJarServesItsSampleOnJdk17(@TempDir Path folder) throws IOException {
        return story(folder, Jvm.current().withHome(jdk(17)));
    }

    /** As the template deploys them. */
    @TestFactory
    @Tag("full")
    Stream<DynamicTest> everyJarServesItsSampleOnJdk25AfterTheSnapStartHooks(@TempDir Path folder) throws IOException {
        return story(folder, Jvm.current().withHome(jdk(25)).withSnapStart());
    }

    @Test
    void aHandlerThatCannotStartIsReportedWithItsCause() {
        var intents = TemplateFile.project().function("IntentsFunction");
        var unconfigured = new FunctionSpec(
                TemplateFile.jarOf(intents).toString(),
                intents.property("Handler").asText(),
                28,
                Map.of());

        assertThatThrownBy(() -> RuntimeProcess.start(unconfigured, Jvm.current()))
                .hasMessageContaining("The setting PLATFORM_FEE_BEARER is missing");
    }

    private static Stream<DynamicTest> story(Path folder, Jvm jvm) throws IOException {
        var story = new SampleStory(folder);
        return story.told((function, event) -> {
                    try (var process = RuntimeProcess.start(function, jvm)) {
                        String result = process.invoke(event);
                        assertThat(process.log()).doesNotContain("\"level\":\"ERROR\"", "Priming failed");
                        return result;
                    }
                })
                .onClose(story::close);
    }

    private static Path jdk(int version) throws IOException {
        List<Path> homes = new ArrayList<>(List.of(Jvm.current().javaHome()));
        Optional.ofNullable(System.getenv("JAVA" + version + "_HOME"))
                .map(Path::of)
                .ifPresent(homes::add);
        if (Files.isDirectory(Path.of("/usr/lib/jvm"))) {
            try (Stream<Path> installed = Files.list(Path.of("/usr/lib/jvm"))) {
                installed.sorted().forEach(homes::add);
            }
        }
        for (Path home : homes) {
            Path release = home.resolve("release");
            if (Files.exists(release) && Files.readString(release).contains("JAVA_VERSION=\"" + version)) return home;
        }
        String reason =
                "Skipped the jars on JDK %d: none is in /usr/lib/jvm or JAVA%d_HOME.".formatted(version, version);
        System.out.println(reason);
        return abort(reason);
    }
}
