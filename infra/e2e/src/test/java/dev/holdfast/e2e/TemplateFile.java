package dev.holdfast.e2e;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.template.Endpoints;
import dev.holdfast.sandbox.template.Resource;
import dev.holdfast.sandbox.template.Stack;
import dev.holdfast.sandbox.template.Template;
import dev.holdfast.servers.ProjectRoot;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** A template, both as written and as resolved for a plausible deployment. */
record TemplateFile(Template template) {
    static final Map<String, String> REQUIRED = Map.of(
            "EscrowWallet", "0x" + "12".repeat(20), "RpcUrls", "bsc=https://node.example", "JwtSecret", "s".repeat(32));

    private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{([^!}][^}]*)}");

    static TemplateFile project() {
        return read(ProjectRoot.find().resolve("template.yaml"));
    }

    static TemplateFile read(Path file) {
        return new TemplateFile(Template.read(file));
    }

    static Path jarOf(Resource function) {
        return ProjectRoot.find().resolve(function.property("CodeUri").asText());
    }

    JsonNode document() {
        return template.document();
    }

    Stack stack(Map<String, String> chosen) {
        return template.resolve(chosen, REQUIRED, new Endpoints("api.example", "aws.example"));
    }

    List<Resource> all(String type) {
        return stack(Map.of()).resources(type);
    }

    List<Resource> functions() {
        return all(Resource.FUNCTION);
    }

    Resource function(String id) {
        return functions().stream()
                .filter(function -> function.id().equals(id))
                .findFirst()
                .orElseThrow();
    }

    static List<JsonNode> statements(Resource function) {
        return Json.elements(function.property("Policies")).stream()
                .flatMap(policy -> Json.elements(policy.required("Statement")).stream())
                .toList();
    }

    /** Every parameter's value: the defaults, the required ones, and then {@code chosen}. */
    Map<String, String> values(Map<String, String> chosen) {
        Map<String, String> values = new HashMap<>();
        document()
                .path("Parameters")
                .forEachEntry(
                        (name, rules) -> values.put(name, rules.path("Default").asText()));
        values.putAll(REQUIRED);
        values.putAll(chosen);
        return values;
    }

    /** What a part of the template refers to, as {@code Name} or {@code Name.Attribute}. */
    static Set<String> references(JsonNode node) {
        Set<String> found = new TreeSet<>();
        if (node.has("Ref")) found.add(node.path("Ref").asText());
        if (node.has("Fn::GetAtt")) found.add(String.join(".", Json.texts(node.path("Fn::GetAtt"))));
        if (node.has("Fn::Sub")) {
            JsonNode sub = node.path("Fn::Sub");
            PLACEHOLDER
                    .matcher(Json.texts(sub).get(0))
                    .results()
                    .map(match -> match.group(1))
                    .filter(name -> !sub.path(1).has(name))
                    .forEach(found::add);
        }
        found.addAll(Json.texts(node.path("DependsOn")));
        node.forEach(child -> found.addAll(references(child)));
        return found;
    }
}
