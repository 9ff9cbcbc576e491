package dev.holdfast.e2e;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.dialect.Dialect;
import com.networknt.schema.dialect.Dialects;
import com.networknt.schema.keyword.NonValidationKeyword;
import dev.holdfast.api.http.Routes;
import dev.holdfast.sandbox.SandboxOptions;
import dev.holdfast.sandbox.client.Answer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** An OpenAPI description, and what it has against an answer. */
final class OpenApi {
    private static final String NAME = "urn:holdfast:openapi";
    private static final JsonPointer NOT_FOUND = JsonPointer.compile("/components/responses/NotFound");
    private static final Pattern SANDBOX_ONLY =
            Pattern.compile(Routes.BASE + "/shkeeper/(test|callback-test|create-test-payment|trigger-webhook)");
    private static final OpenApi PUBLISHED = new OpenApi(read());

    private final JsonNode document;
    private final List<Operation> operations;
    private final SchemaRegistry schemas;

    record Operation(String method, String path, Pattern matcher) {
        /** The last variable of a file's path holds slashes, which OpenAPI has no way to say. */
        static Operation of(String method, String path) {
            String pattern = path.replaceFirst("\\{path}$", ".+").replaceAll("\\{\\w+}", "[^/]+");
            return new Operation(method.toUpperCase(Locale.ROOT), path, Pattern.compile(pattern));
        }

        String key() {
            return method + " " + path;
        }

        JsonPointer pointer() {
            return JsonPointer.compile("/paths").appendProperty(path).appendProperty(method.toLowerCase(Locale.ROOT));
        }
    }

    OpenApi(JsonNode document) {
        this.document = document;
        // A brace sorts after any letter, so a literal segment is tried before a variable, as API Gateway does.
        operations = document.path("paths")
                .propertyStream()
                .flatMap(path ->
                        path.getValue().propertyStream().map(item -> Operation.of(item.getKey(), path.getKey())))
                .sorted(Comparator.comparing(Operation::path))
                .toList();
        Dialect.Builder dialect = Dialect.builder(Dialects.getDraft202012());
        document.fieldNames().forEachRemaining(section -> dialect.keyword(new NonValidationKeyword(section)));
        schemas = SchemaRegistry.withDialect(
                dialect.build(),
                registry -> registry.schemas(Map.of(NAME, document.toString()))
                        .schemaRegistryConfig(SchemaRegistryConfig.builder()
                                .formatAssertionsEnabled(true)
                                .locale(Locale.ENGLISH)
                                .build()));
    }

    static OpenApi published() {
        return PUBLISHED;
    }

    static JsonNode read() {
        try {
            return YAMLMapper.builder()
                    .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    .build()
                    .readTree(Files.readString(
                            SandboxOptions.temporary().template().resolveSibling("docs/openapi.yaml")));
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }

    Set<String> routeKeys() {
        return operations.stream().map(Operation::key).collect(Collectors.toSet());
    }

    /** The callers that an operation's description starts with. */
    List<String> who(String routeKey) {
        String description =
                document.at(named(routeKey).pointer()).path("description").asText();
        return List.of(description.replaceFirst("(?s)^Who: ([^.]+)\\..*", "$1").split(", "));
    }

    /** Throws if the status, the media type or the body is not as described. */
    void check(HttpRequest request, Answer answer) {
        String path = request.uri().getRawPath();
        Optional<Operation> operation = operations.stream()
                .filter(known -> known.method().equals(request.method())
                        && known.matcher().matcher(path).matches())
                .findFirst();
        if (operation.isPresent()) {
            checkContent(responseOf(operation.get(), answer), answer);
        } else if (path.startsWith(Routes.BASE)
                && !request.method().equals("OPTIONS")
                && !SANDBOX_ONLY.matcher(path).matches()) {
            if (answer.status() != 404) throw objection(answer, "there is no such operation");
            checkContent(NOT_FOUND, answer);
        }
    }

    /** What is wrong with a request's body; an empty object stands for none. */
    List<String> faultsOfRequest(String routeKey, JsonNode body) {
        JsonPointer described = followed(named(routeKey).pointer().appendProperty("requestBody"));
        if (document.at(described).isMissingNode()) return body.isEmpty() ? List.of() : List.of("it takes no body");
        return faults(described.appendProperty("content").appendProperty("application/json"), body);
    }

    private JsonPointer responseOf(Operation operation, Answer answer) {
        JsonPointer responses = operation.pointer().appendProperty("responses");
        for (String status : List.of(Integer.toString(answer.status()), answer.status() / 100 + "XX")) {
            if (document.at(responses).has(status)) return followed(responses.appendProperty(status));
        }
        throw objection(answer, operation.key() + " has no status " + answer.status());
    }

    private void checkContent(JsonPointer response, Answer answer) {
        String type = answer.header("content-type").replaceFirst(";.*", "");
        JsonPointer media = response.appendProperty("content").appendProperty(type);
        if (document.at(media).isMissingNode()) throw objection(answer, "it has no media type " + type);
        if (!type.equals("application/json")) return;
        List<String> faults = faults(media, answer.json());
        if (!faults.isEmpty()) throw objection(answer, String.join("\n  ", faults));
    }

    private List<String> faults(JsonPointer media, JsonNode body) {
        return schemas.getSchema(SchemaLocation.of(NAME + "#" + media + "/schema")).validate(body).stream()
                .map(Object::toString)
                .distinct()
                .toList();
    }

    private JsonPointer followed(JsonPointer pointer) {
        JsonNode reference = document.at(pointer).path("$ref");
        return reference.isTextual() ? JsonPointer.compile(reference.asText().substring(1)) : pointer;
    }

    private Operation named(String routeKey) {
        return operations.stream()
                .filter(operation -> operation.key().equals(routeKey))
                .findFirst()
                .orElseThrow(() -> new AssertionError("docs/openapi.yaml lacks " + routeKey));
    }

    private static AssertionError objection(Answer answer, String reason) {
        return new AssertionError("The answer to %s does not fit docs/openapi.yaml:%n  %s%n%d %.2000s"
                .formatted(answer.request(), reason, answer.status(), answer.body()));
    }
}
