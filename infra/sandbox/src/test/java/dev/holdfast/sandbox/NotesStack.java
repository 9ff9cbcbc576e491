package dev.holdfast.sandbox;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.client.Caller;
import dev.holdfast.sandbox.client.SandboxClient;
import dev.holdfast.sandbox.handlers.Clients;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import software.amazon.awssdk.services.dynamodb.DynamoDbClient;
import software.amazon.awssdk.services.dynamodb.model.AttributeValue;

/** A sandbox on notes.yaml, with an operator's clients for it. */
final class NotesStack implements AutoCloseable {
    private static NotesStack shared;

    final Sandbox sandbox;
    final SandboxClient client;
    final Caller http;
    final Clients aws;
    final DynamoDbClient dynamo;
    final String notes;

    NotesStack(SandboxOptions options) {
        sandbox = Sandbox.start(options);
        SandboxInfo info = sandbox.info();
        client = new SandboxClient(info);
        http = client.root();
        var variables = new HashMap<>(info.operatorVariables());
        variables.put("WEBSOCKET_URL", info.wsUrl());
        aws = new Clients(variables);
        dynamo = aws.dynamo();
        notes = info.tables().get("NotesTable");
    }

    static synchronized NotesStack shared() {
        if (shared == null) {
            shared = new NotesStack(options());
            Runtime.getRuntime().addShutdownHook(new Thread(shared::close));
        }
        return shared;
    }

    static SandboxOptions options() {
        return options("notes.yaml");
    }

    /** For one of the test templates, with the jars that it names beside it. */
    static SandboxOptions options(String name) {
        try {
            Path folder = Files.createDirectories(Path.of("target", "notes-stack"));
            writeJar(folder.resolve("one.jar"));
            writeJar(folder.resolve("two.jar"));
            Path template =
                    Files.writeString(folder.resolve(name), Files.readString(Path.of("src/test/resources", name)));
            return SandboxOptions.temporary().withTemplate(template);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Stands in for a shaded jar: its manifest brings in the test handlers and the AWS libraries, and nothing else. */
    private static void writeJar(Path jar) throws IOException {
        var manifest = new Manifest();
        manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
        manifest.getMainAttributes()
                .put(
                        Attributes.Name.CLASS_PATH,
                        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                                .filter(
                                        entry -> entry.matches(
                                                ".*(test-classes|software.amazon|lambda-java-events|joda|slf4j|reactive-streams).*"))
                                .map(entry -> Path.of(entry).toUri().toString())
                                .collect(Collectors.joining(" ")));
        new JarOutputStream(Files.newOutputStream(jar), manifest).close();
    }

    static Map<String, AttributeValue> key(String topic, int version) {
        return Map.of("topic", AttributeValue.fromS(topic), "version", AttributeValue.fromN(Integer.toString(version)));
    }

    void write(String topic, int version) {
        dynamo.putItem(put ->
                put.tableName(notes).item(key(topic, version)).conditionExpression("attribute_not_exists(topic)"));
    }

    /** What has come through the stream and the queue for a topic, once both are idle. */
    List<String> seen(String topic) {
        client.awaitIdle();
        var item = dynamo.getItem(get -> get.tableName(sandbox.info().tables().get("SeenTable"))
                .key(Map.of("topic", AttributeValue.fromS(topic))));
        return item.hasItem()
                ? item.item().get("seen").l().stream().map(AttributeValue::s).toList()
                : List.of();
    }

    JsonNode echo(String path) {
        return http.get(path).expect(200).json();
    }

    String log() throws IOException {
        return Files.readString(sandbox.functionLog());
    }

    @Override
    public void close() {
        sandbox.close();
    }
}
