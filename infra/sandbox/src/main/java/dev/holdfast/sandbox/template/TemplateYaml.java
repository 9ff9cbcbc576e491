package dev.holdfast.sandbox.template;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.SandboxException;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/** Turns CloudFormation's YAML into its JSON form. Scalars stay text, so an address is never read as a number. */
final class TemplateYaml {
    private TemplateYaml() {}

    static JsonNode read(Path file) {
        try {
            Node root = new Yaml().compose(new StringReader(Files.readString(file)));
            if (!(root instanceof MappingNode)) throw new SandboxException(file + " is not a template.");
            return convert(root);
        } catch (IOException e) {
            throw new SandboxException("Cannot read the template " + file + ".", e);
        } catch (MarkedYAMLException e) {
            throw new SandboxException(
                    file + ", line " + (e.getProblemMark().getLine() + 1) + ": " + e.getProblem(), e);
        }
    }

    private static JsonNode convert(Node node) {
        JsonNode value = untagged(node);
        String tag = node.getTag().getValue();
        if (!tag.startsWith("!")) return value;
        String name = tag.substring(1);
        return Json.object().set(name.equals("Ref") || name.equals("Condition") ? name : "Fn::" + name, value);
    }

    private static JsonNode untagged(Node node) {
        if (node instanceof MappingNode mapping) {
            ObjectNode object = Json.object();
            for (var entry : mapping.getValue()) {
                String key = convert(entry.getKeyNode()).asText();
                if (object.replace(key, convert(entry.getValueNode())) != null) {
                    int line = entry.getKeyNode().getStartMark().getLine() + 1;
                    throw new SandboxException("The template repeats the key " + key + " on line " + line + ".");
                }
            }
            return object;
        }
        if (node instanceof SequenceNode sequence) {
            ArrayNode array = Json.array();
            sequence.getValue().forEach(item -> array.add(convert(item)));
            return array;
        }
        return node.getTag().equals(Tag.NULL)
                ? NullNode.getInstance()
                : TextNode.valueOf(((ScalarNode) node).getValue());
    }
}
