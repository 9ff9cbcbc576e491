package dev.holdfast.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.cli.SampleEvents;
import dev.holdfast.sandbox.runtime.FunctionSpec;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.servers.ProjectRoot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

class SampleEventsTest {
    @TempDir
    static Path folder;

    @AutoClose
    private static SampleStory story;

    @BeforeAll
    static void start() throws IOException {
        story = new SampleStory(folder);
    }

    @Test
    void everyFunctionHasASampleAndEverySampleAFunction() throws IOException {
        try (Stream<Path> samples = Files.list(ProjectRoot.find().resolve("events"))) {
            assertThat(samples)
                    .containsExactlyInAnyOrderElementsOf(story.functions.keySet().stream()
                            .map(SampleEvents::fileOf)
                            .toList());
        }
    }

    @TestFactory
    Stream<DynamicTest> eachSampleHasItsEffect() {
        return story.told((function, event) -> SampleInvoker.invoke(function, event, Clock.systemUTC()));
    }

    @Test
    void samEnvWritesWhatAFunctionNeedsToServeItsSample() throws IOException {
        Path sam = folder.resolve("data/sam");
        assertThat(CliRun.of(Map.of(), "sam-env", "--sandbox", sam.getParent().toString())
                        .exitCode())
                .isZero();

        // As SAM does it: a value from the file, for each variable that the template declares.
        var values = Json.MAPPER.readTree(sam.resolve("env.json").toFile()).path("WebhookLogFunction");
        var declared = TemplateFile.read(sam.resolve("template.yaml")).function("WebhookLogFunction");
        FunctionSpec function = new FunctionSpec(
                declared.property("CodeUri").asText(),
                declared.property("Handler").asText(),
                28,
                Map.of("AWS_REGION", "us-east-1", "AWS_ACCESS_KEY_ID", "local", "AWS_SECRET_ACCESS_KEY", "local"));
        for (var variable : declared.property("Environment").path("Variables").properties()) {
            function = function.withVariable(
                    variable.getKey(), values.required(variable.getKey()).asText());
        }

        assertThat(Path.of(function.classPath())).isAbsolute().exists();
        assertThat(function.environment())
                .containsKeys("AWS_ENDPOINT_URL_DYNAMODB", "AWS_ENDPOINT_URL_SQS", "AWS_ENDPOINT_URL_SECRETS_MANAGER");
        assertThat(SampleInvoker.invoke(function, Files.readString(sam.resolve("webhook-log.json")), Clock.systemUTC()))
                .contains("\"statusCode\":200");
    }
}
