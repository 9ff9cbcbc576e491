package dev.holdfast.sandbox.template;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.support.SandboxException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A template as written, before its parameters have values. */
public final class Template {
    private final Path folder;
    private final JsonNode document;

    private Template(Path folder, JsonNode document) {
        this.folder = folder;
        this.document = document;
    }

    public static Template read(Path file) {
        return new Template(requireNonNull(file.toAbsolutePath().getParent()), TemplateYaml.read(file));
    }

    /** In CloudFormation's JSON form, with every scalar as text. */
    public JsonNode document() {
        return document.deepCopy();
    }

    /** Refuses values that CloudFormation would refuse. */
    public void check(Map<String, String> values) {
        JsonNode declared = document.path("Parameters");
        values.forEach((name, value) -> {
            if (!declared.has(name)) throw unknownParameter(name);
            new Parameter(name, declared.path(name)).check(value);
        });
    }

    /**
     * Gives every parameter its value.
     *
     * @param chosen what the user set
     * @param supplied what the sandbox provides, for those of the names that the template declares
     */
    public Stack resolve(Map<String, String> chosen, Map<String, String> supplied, Endpoints endpoints) {
        check(chosen);
        var values = new LinkedHashMap<String, String>();
        for (var entry : document.path("Parameters").properties()) {
            String name = entry.getKey();
            String value = chosen.getOrDefault(name, supplied.get(name));
            if (value == null) value = entry.getValue().path("Default").textValue();
            if (value == null) {
                throw new SandboxException(
                        "Parameter " + name + " has no default. Give it with --set " + name + "=VALUE.");
            }
            values.put(name, value);
        }
        check(values);
        return new Stack(folder, document, values, endpoints);
    }

    private SandboxException unknownParameter(String name) {
        List<String> known = document.path("Parameters")
                .propertyStream()
                .map(Map.Entry::getKey)
                .toList();
        String hint = known.stream()
                .filter(name::equalsIgnoreCase)
                .findFirst()
                .map(match -> "Did you mean " + match + "?")
                .orElse("It has " + String.join(", ", known) + ".");
        return new SandboxException("The template has no parameter " + name + ". " + hint);
    }
}
