package dev.holdfast.sandbox.template;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.SandboxException;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Evaluates CloudFormation's intrinsic functions. {@code AWS::NoValue} is the missing node. */
record Intrinsics(JsonNode document, Function<String, JsonNode> references) {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{([^}]*)}");

    boolean holds(String condition) {
        JsonNode definition = document.path("Conditions").path(condition);
        if (definition.isMissingNode()) throw new SandboxException("The template has no condition " + condition + ".");
        return resolve(definition).asBoolean();
    }

    JsonNode resolve(JsonNode node) {
        if (node.isArray()) {
            ArrayNode items = Json.array();
            node.valueStream()
                    .map(this::resolve)
                    .filter(item -> !item.isMissingNode())
                    .forEach(items::add);
            return items;
        }
        if (!node.isObject()) return node;
        if (node.size() == 1) {
            String key = node.fieldNames().next();
            JsonNode argument = node.path(key);
            boolean namesCondition = key.equals("Condition") && argument.isTextual();
            if (key.equals("Ref") || key.startsWith("Fn::") || namesCondition) return call(key, argument);
        }
        ObjectNode object = Json.object();
        node.forEachEntry((key, value) -> {
            JsonNode resolved = resolve(value);
            if (!resolved.isMissingNode()) object.set(key, resolved);
        });
        return object;
    }

    private JsonNode call(String function, JsonNode raw) {
        // Only the chosen branch is resolved: the other may name a resource that does not exist.
        if (function.equals("Fn::If")) return resolve(raw.path(holds(raw.path(0).asText()) ? 1 : 2));
        JsonNode args = resolve(raw);
        return switch (function) {
            case "Ref" ->
                args.asText().equals("AWS::NoValue") ? MissingNode.getInstance() : references.apply(args.asText());
            case "Condition" -> BooleanNode.valueOf(holds(args.asText()));
            case "Fn::GetAtt" -> references.apply(String.join(".", Json.texts(args)));
            case "Fn::Sub" -> substitute(args.isArray() ? args.path(0).asText() : args.asText(), args.path(1));
            case "Fn::Equals" -> BooleanNode.valueOf(args.path(0).equals(args.path(1)));
            case "Fn::Not" -> BooleanNode.valueOf(!args.path(0).asBoolean());
            case "Fn::And" -> BooleanNode.valueOf(args.valueStream().allMatch(JsonNode::asBoolean));
            case "Fn::Or" -> BooleanNode.valueOf(args.valueStream().anyMatch(JsonNode::asBoolean));
            case "Fn::Join" -> TextNode.valueOf(String.join(args.path(0).asText(), Json.texts(args.path(1))));
            case "Fn::Split" ->
                Json.MAPPER.valueToTree(
                        args.path(1).asText().split(Pattern.quote(args.path(0).asText()), -1));
            case "Fn::Select" -> found(args.path(1).path(args.path(0).asInt()), function, args);
            case "Fn::FindInMap" ->
                found(document.path("Mappings").at("/" + String.join("/", Json.texts(args))), function, args);
            default -> throw new SandboxException("The sandbox does not know the template function " + function + ".");
        };
    }

    private static JsonNode found(JsonNode value, String function, JsonNode args) {
        if (value.isMissingNode()) throw new SandboxException(function + " finds nothing for " + args.path(0) + ".");
        return value;
    }

    private JsonNode substitute(String text, JsonNode variables) {
        return TextNode.valueOf(PLACEHOLDER.matcher(text).replaceAll(match -> {
            String name = match.group(1).strip();
            if (name.startsWith("!")) return Matcher.quoteReplacement("${" + name.substring(1) + "}");
            return Matcher.quoteReplacement(
                    (variables.has(name) ? variables.path(name) : references.apply(name)).asText());
        }));
    }
}
