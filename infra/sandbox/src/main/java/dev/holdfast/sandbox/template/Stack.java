package dev.holdfast.sandbox.template;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.SandboxException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A template whose parameters have values. A resource is resolved only when asked for, so alarms cost nothing. */
public final class Stack {
    private static final Map<String, String> GLOBALS =
            Map.of(Resource.FUNCTION, "Function", Resource.HTTP_API, "HttpApi");
    private static final Map<String, String> NAME_PROPERTIES = Map.of(
            Resource.FUNCTION,
            "FunctionName",
            Resource.TABLE,
            "TableName",
            Resource.QUEUE,
            "QueueName",
            Resource.SECRET,
            "Name");
    private static final Map<String, String> PSEUDO_PARAMETERS = Map.of(
            "AWS::AccountId",
            Account.ID,
            "AWS::Partition",
            "aws",
            "AWS::Region",
            Account.REGION,
            "AWS::StackId",
            Account.arn("cloudformation", "stack/" + Account.STACK + "/sandbox"),
            "AWS::StackName",
            Account.STACK,
            "AWS::URLSuffix",
            "amazonaws.com");

    private final Path folder;
    private final JsonNode document;
    private final Map<String, String> parameters;
    private final Endpoints endpoints;
    private final Intrinsics intrinsics;

    Stack(Path folder, JsonNode document, Map<String, String> parameters, Endpoints endpoints) {
        this.folder = folder;
        this.document = document;
        this.parameters = parameters;
        this.endpoints = endpoints;
        this.intrinsics = new Intrinsics(document, this::reference);
    }

    /** What a CodeUri is relative to. */
    public Path folder() {
        return folder;
    }

    public Endpoints endpoints() {
        return endpoints;
    }

    /** The resources of a type whose Condition holds, in the template's order. */
    public List<Resource> resources(String type) {
        return document.path("Resources")
                .propertyStream()
                .map(Map.Entry::getKey)
                .filter(id -> type(id).equals(type) && exists(id))
                .map(id -> new Resource(id, name(id), ref(id), arn(id), properties(id)))
                .toList();
    }

    /** The Globals for a type, for an API that the template leaves implicit. */
    public JsonNode globals(String type) {
        return intrinsics.resolve(document.path("Globals").path(GLOBALS.getOrDefault(type, "")));
    }

    private JsonNode properties(String id) {
        return merge(globals(type(id)), intrinsics.resolve(declaration(id).path("Properties")));
    }

    /** SAM's rule for Globals: maps merge, lists add up, anything else is replaced. */
    private static JsonNode merge(JsonNode global, JsonNode own) {
        if (own.isMissingNode()) return global;
        if (global instanceof ArrayNode first && own instanceof ArrayNode second) {
            return first.deepCopy().addAll(second);
        }
        if (!(global instanceof ObjectNode base) || !own.isObject()) return own;
        ObjectNode merged = base.deepCopy();
        own.forEachEntry((key, value) -> merged.set(key, merge(global.path(key), value)));
        return merged;
    }

    /** The value of {@code Name} or {@code Name.Attribute}. */
    private JsonNode reference(String target) {
        String parameter = parameters.get(target);
        if (parameter != null) {
            String type = document.path("Parameters").path(target).path("Type").asText();
            if (!type.equals("CommaDelimitedList") && !type.startsWith("List<")) return TextNode.valueOf(parameter);
            ArrayNode items = Json.array();
            for (String item : parameter.split(",", -1)) items.add(item.strip());
            return items;
        }
        if (PSEUDO_PARAMETERS.containsKey(target)) return TextNode.valueOf(PSEUDO_PARAMETERS.get(target));
        String[] parts = target.split("\\.", 2);
        if (!exists(parts[0]))
            throw new SandboxException("The template refers to " + parts[0] + ", which does not exist.");
        return TextNode.valueOf(parts.length == 1 ? ref(parts[0]) : attribute(parts[0], parts[1]));
    }

    private String ref(String id) {
        return switch (type(id)) {
            case Resource.QUEUE -> endpoints.awsUrl() + "/" + Account.ID + "/" + name(id);
            case Resource.SECRET -> arn(id);
            case Resource.STAGE -> property(id, "StageName").asText();
            default -> name(id);
        };
    }

    private String attribute(String id, String attribute) {
        return switch (attribute) {
            case "Arn", "TopicArn" -> arn(id);
            case "StreamArn" -> Resource.streamArn(arn(id));
            case "QueueName", "TopicName", "ApiId" -> name(id);
            case "QueueUrl", "Id" -> ref(id);
            case "Alias" -> arn(id) + ":" + property(id, "AutoPublishAlias").asText();
            case "ApiEndpoint" ->
                property(id, "ProtocolType").asText().equals("WEBSOCKET")
                        ? endpoints.webSocketUrl()
                        : endpoints.apiUrl();
            default ->
                throw new SandboxException("The sandbox does not know the attribute " + id + "." + attribute + ".");
        };
    }

    private String arn(String id) {
        return switch (type(id)) {
            case Resource.FUNCTION -> Account.arn("lambda", "function:" + name(id));
            case Resource.TABLE -> Account.arn("dynamodb", "table/" + name(id));
            case Resource.SECRET -> Account.arn("secretsmanager", "secret:" + name(id) + "-sndbox");
            default -> Account.arn(type(id).split("::", -1)[1].toLowerCase(Locale.ROOT), name(id));
        };
    }

    private String name(String id) {
        JsonNode chosen = property(id, NAME_PROPERTIES.getOrDefault(type(id), ""));
        if (chosen.isTextual()) return chosen.asText();
        return Account.STACK + "-" + id + (property(id, "FifoQueue").asBoolean() ? ".fifo" : "");
    }

    /** One property alone, since resolving them all could lead back to the resource being named. */
    private JsonNode property(String id, String name) {
        JsonNode global = document.path("Globals")
                .path(GLOBALS.getOrDefault(type(id), ""))
                .path(name);
        return merge(
                intrinsics.resolve(global),
                intrinsics.resolve(declaration(id).path("Properties").path(name)));
    }

    private boolean exists(String id) {
        JsonNode declaration = declaration(id);
        return declaration.isObject()
                && (!declaration.has("Condition")
                        || intrinsics.holds(declaration.path("Condition").asText()));
    }

    private String type(String id) {
        return declaration(id).path("Type").asText();
    }

    private JsonNode declaration(String id) {
        return document.path("Resources").path(id);
    }
}
