package dev.holdfast.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.template.Resource;
import dev.holdfast.sandbox.template.Stack;
import dev.holdfast.servers.ProjectRoot;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * Holds every resource against AWS's resource specification. Its SAM types are years behind, so SAM's resources are
 * checked as the plain resources that SAM passes their properties to.
 */
class TemplateSpecificationTest {
    private static final Map<String, JsonNode> RESOURCES = new HashMap<>();
    private static final Map<String, JsonNode> TYPES = new HashMap<>();

    private final TemplateFile template = TemplateFile.project();

    @BeforeAll
    static void readTheSpecification() throws IOException {
        Path file = ProjectRoot.find().resolve("infra/resource-spec/node_modules/@aws-cdk/aws-service-spec/db.json.gz");
        assumeTrue(
                Files.exists(file), "-Dquick does not install the specification. Run npm ci in infra/resource-spec.");
        try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
            JsonNode schema = Json.MAPPER.readTree(in).path("schema");
            schema.at("/resource/entities")
                    .forEach(type ->
                            RESOURCES.put(type.path("cloudFormationType").asText(), type));
            schema.at("/typeDefinition/entities")
                    .forEach(type -> TYPES.put(type.path("$id").asText(), type));
        }
    }

    @Test
    void everyPropertyExistsWithItsTypeAndNoRequiredOneIsMissing() {
        Stack stack = template.stack(Map.of("AlarmEmail", "ops@shop.example"));
        List<String> problems = new ArrayList<>();
        template.document()
                .path("Resources")
                .valueStream()
                .map(resource -> resource.path("Type").asText())
                .distinct()
                .forEach(type -> {
                    for (Resource resource : stack.resources(type)) {
                        problems.addAll(
                                switch (type) {
                                    case Resource.FUNCTION -> function(resource);
                                    case Resource.HTTP_API ->
                                        check(
                                                resource.id(),
                                                Resource.STAGE,
                                                with(resource.properties(), "ApiId", "StageName"));
                                    default -> check(resource.id(), type, resource.properties());
                                });
                    }
                });
        assertThat(problems).isEmpty();
    }

    @Test
    void aMisspeltAMistypedAndAMissingPropertyAreAllNoticed() {
        ObjectNode table = Json.object().put("BilingMode", "PAY_PER_REQUEST");
        table.putObject("TimeToLiveSpecification").put("Enabled", "often");

        assertThat(check("Table", Resource.TABLE, table))
                .containsExactlyInAnyOrder(
                        "Table.BilingMode is unknown",
                        "Table.KeySchema is missing",
                        "Table.TimeToLiveSpecification.Enabled is no boolean");
    }

    @Test
    void everyAttributeExists() {
        JsonNode resources = template.document().path("Resources");
        assertThat(TemplateFile.references(template.document()))
                .filteredOn(name -> name.contains("."))
                .allSatisfy(name -> {
                    String[] parts = name.split("\\.", 2);
                    String type =
                            resources.path(parts[0]).path("Type").asText().replace(Resource.HTTP_API, Resource.API);
                    if (type.equals(Resource.FUNCTION)) assertThat(parts[1]).isEqualTo("Alias");
                    else
                        assertThat(RESOURCES.get(type).path("attributes").has(parts[1]))
                                .as(name)
                                .isTrue();
                });
    }

    /** SettingsRevision rests on this. */
    @Test
    void aNewDescriptionPublishesANewVersion() {
        assertThat(RESOURCES
                        .get("AWS::Lambda::Version")
                        .at("/properties/Description/causesReplacement")
                        .asText())
                .isEqualTo("yes");
    }

    private static List<String> function(Resource function) {
        ObjectNode plain = with(function.properties(), "Role");
        plain.remove(List.of(
                "CodeUri",
                "Policies",
                "Events",
                "AutoPublishAlias",
                "AutoPublishAliasAllProperties",
                "VersionDescription",
                "EventInvokeConfig"));
        plain.putObject("Code");
        List<String> problems = new ArrayList<>(check(function.id(), "AWS::Lambda::Function", plain));
        if (function.properties().has("EventInvokeConfig")) {
            problems.addAll(check(
                    function.id(),
                    "AWS::Lambda::EventInvokeConfig",
                    with(function.property("EventInvokeConfig"), "FunctionName", "Qualifier")));
        }
        function.property("Events")
                .forEachEntry((name, event) -> problems.addAll(event(function.id() + "." + name, event)));
        return problems;
    }

    private static List<String> event(String path, JsonNode event) {
        ObjectNode properties = with(event.path("Properties"));
        return switch (event.path("Type").asText()) {
            case "SQS", "DynamoDB" ->
                check(
                        path,
                        "AWS::Lambda::EventSourceMapping",
                        with(properties, "FunctionName").without(List.of("Queue", "Stream")));
            case "ScheduleV2" -> {
                properties.putObject("FlexibleTimeWindow").put("Mode", "OFF");
                JsonNode retries = properties.remove("RetryPolicy");
                properties.set("Target", with(Json.object(), "Arn", "RoleArn").set("RetryPolicy", retries));
                yield check(path, "AWS::Scheduler::Schedule", properties);
            }
            case "HttpApi" ->
                check(path, Resource.ROUTE, with(properties, "RouteKey").without(List.of("Method", "Path")));
            default -> List.of(path + " is of an unknown type");
        };
    }

    /** A copy, with the properties that SAM would fill in. */
    private static ObjectNode with(JsonNode properties, String... generated) {
        ObjectNode copy = properties.isObject() ? properties.deepCopy() : Json.object();
        for (String name : generated) copy.put(name, "generated");
        return copy;
    }

    private static List<String> check(String path, String type, JsonNode properties) {
        return RESOURCES.containsKey(type)
                ? structure(path, RESOURCES.get(type), properties)
                : List.of(type + " is unknown");
    }

    private static List<String> structure(String path, JsonNode definition, JsonNode value) {
        List<String> problems = new ArrayList<>();
        JsonNode known = definition.path("properties");
        known.forEachEntry((name, property) -> {
            if (property.path("required").asBoolean() && !value.has(name))
                problems.add(path + "." + name + " is missing");
        });
        value.forEachEntry((name, member) -> problems.addAll(
                known.has(name)
                        ? value(path + "." + name, known.path(name).path("type"), member)
                        : List.of(path + "." + name + " is unknown")));
        return problems;
    }

    private static List<String> value(String path, JsonNode type, JsonNode value) {
        String kind = type.path("type").asText();
        boolean fits = switch (kind) {
            case "string" -> value.isTextual();
            case "integer" -> value.asText().matches("-?\\d+");
            case "number" -> value.asText().matches("-?\\d+(\\.\\d+)?");
            case "boolean" -> value.asText().matches("true|false");
            case "array" -> value.isArray();
            case "ref", "map", "json" -> value.isObject();
            default -> kind.equals("union");
        };
        if (!fits) return List.of(path + " is no " + kind);
        return switch (kind) {
            case "ref" -> structure(path, TYPES.get(type.at("/reference/$ref").asText()), value);
            case "array", "map" ->
                value.valueStream()
                        .flatMap(item -> value(path + "[]", type.path("element"), item).stream())
                        .toList();
            case "union" ->
                type.path("types")
                        .valueStream()
                        .map(choice -> value(path, choice, value))
                        .min(Comparator.comparingInt(List::size))
                        .orElseThrow();
            default -> List.of();
        };
    }
}
