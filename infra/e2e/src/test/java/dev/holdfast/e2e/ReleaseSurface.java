package dev.holdfast.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.cli.Holdfast;
import dev.holdfast.sandbox.Sandbox;
import dev.holdfast.sandbox.SandboxInfo;
import dev.holdfast.sandbox.SandboxOptions;
import dev.holdfast.sandbox.client.Answer;
import dev.holdfast.sandbox.client.Caller;
import dev.holdfast.sandbox.client.ProviderControls;
import dev.holdfast.sandbox.client.SandboxClient;
import dev.holdfast.sandbox.client.ShkeeperControls;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.servers.DevChain;
import dev.holdfast.servers.ProjectRoot;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine;

/** What other people's programs may rely on. Its listing has a line per subject: the name, a tab, and the members. */
final class ReleaseSurface {
    /** Marks what a caller must supply. Such members may go, and may not be added. */
    private static final String NEEDS = "needs:";

    private final Map<String, Set<String>> members = new TreeMap<>();

    static ReleaseSurface today() throws IOException {
        var surface = new ReleaseSurface();
        surface.addHttpApi(OpenApi.read());
        surface.addTemplate(TemplateFile.project().document());
        surface.addCommand(Holdfast.commandLine(Map.of()));
        surface.addClientTypes();
        surface.addClientFunctions();
        surface.addJavaApi();
        // A CREATE2 address is a hash of the bytecode.
        surface.add("contract Teller", DevChain.tellerFor("0x" + "12".repeat(20)));
        return surface;
    }

    List<String> listing() {
        return members.entrySet().stream()
                .map(subject -> subject.getKey() + "\t" + String.join(" ", subject.getValue()))
                .toList();
    }

    /** What would break a program that was written against this listing. */
    List<String> breachesOf(List<String> listing) {
        List<String> breaches = new ArrayList<>();
        for (String line : listing) {
            String[] columns = line.split("\t", 2);
            String subject = columns[0];
            List<String> released = List.of(columns[1].split(" "));
            Set<String> present = members.getOrDefault(subject, Set.of());
            released.stream()
                    .filter(member -> !member.startsWith(NEEDS) && !present.contains(member))
                    .forEach(member -> breaches.add(subject + " has lost " + member));
            present.stream()
                    .filter(member -> member.startsWith(NEEDS) && !released.contains(member))
                    .forEach(member -> breaches.add(subject + " now " + member));
        }
        return breaches;
    }

    private void add(String subject, String member) {
        members.computeIfAbsent(subject, key -> new TreeSet<>()).add(member.replace(' ', '_'));
    }

    /** The other tests hold the routes and every answer to this description. */
    private void addHttpApi(JsonNode api) {
        for (String section : List.of("paths", "webhooks")) {
            api.path(section)
                    .forEachEntry((path, methods) -> methods.forEachEntry((method, operation) -> {
                        String route = "http " + path + " " + method;
                        var request = new Schemas(api, section.equals("paths"));
                        for (JsonNode given : operation.path("parameters")) {
                            JsonNode parameter = request.resolved(given);
                            String name = parameter.path("in").asText() + "."
                                    + parameter.path("name").asText();
                            if (parameter.path("required").asBoolean()) add(route, NEEDS + name);
                            request.walk(route, name, parameter.path("schema"), false);
                        }
                        JsonNode body = operation.path("requestBody");
                        if (request.resolved(body).path("required").asBoolean()) add(route, NEEDS + "body");
                        request.walk(route, "body", body, true);
                        var response = new Schemas(api, false);
                        operation
                                .path("responses")
                                .forEachEntry((status, answer) -> response.walk(route, status, answer, true));
                    }));
        }
    }

    /** Lists {@code field:type}, {@code field=value}, {@code field>SharedShape}, and {@code field!} if always sent. */
    private final class Schemas {
        private final JsonNode api;
        private final boolean input;

        Schemas(JsonNode api, boolean input) {
            this.api = api;
            this.input = input;
        }

        JsonNode resolved(JsonNode node) {
            return node.has("$ref") ? api.at(node.path("$ref").asText().substring(1)) : node;
        }

        void walk(String subject, String at, JsonNode given, boolean required) {
            JsonNode node = resolved(given);
            if (given.has("$ref") && Stream.of("content", "properties", "allOf").anyMatch(node::has)) {
                String shape = given.path("$ref").asText().replace("#/components/", "");
                add(subject, at + ">" + shape.replaceFirst(".*/", ""));
                String shared = (input ? "input " : "output ") + shape;
                if (!members.containsKey(shared)) walk(shared, "", node, true);
                return;
            }
            // An input may come to take more types, but an output may not come to be null.
            List<String> types = Json.texts(node.path("type"));
            (input || types.isEmpty() ? types : List.of(String.join("|", types)))
                    .forEach(type -> add(subject, at + ":" + type));
            Stream.of("enum", "const")
                    .flatMap(keyword -> Json.texts(node.path(keyword)).stream())
                    .forEach(value -> add(subject, at + "=" + value));
            List<String> requiredFields =
                    node.path("required").isArray() ? Json.texts(node.path("required")) : List.of();
            for (String field : requiredFields) {
                if (!input) add(subject, at + "." + field + "!");
                else if (required) add(subject, NEEDS + at + "." + field);
            }
            node.path("properties")
                    .forEachEntry((field, schema) ->
                            walk(subject, at + "." + field, schema, required && requiredFields.contains(field)));
            node.path("headers").forEachEntry((name, header) -> add(subject, at + "#" + name));
            node.path("content")
                    .forEachEntry((type, media) -> walk(
                            subject,
                            type.equals("application/json") ? at : at + "@" + type,
                            media.path("schema"),
                            required));
            if (node.has("items")) walk(subject, at + "[]", node.path("items"), required);
            if (node.has("additionalProperties")) walk(subject, at + ".*", node.path("additionalProperties"), false);
            node.path("allOf").forEach(part -> walk(subject, at, resolved(part), required));
            Stream.of("anyOf", "oneOf").forEach(key -> node.path(key).forEach(part -> walk(subject, at, part, false)));
        }
    }

    private void addTemplate(JsonNode template) {
        template.path("Parameters").forEachEntry((name, rules) -> {
            add("template parameters", name + ":" + rules.path("Type").asText());
            Json.texts(rules.path("AllowedValues")).forEach(value -> add("template parameters", name + "=" + value));
            if (!rules.has("Default")) add("template parameters", NEEDS + name);
        });
        template.path("Outputs").forEachEntry((name, output) -> add("template outputs", name));
        template.path("Resources").forEachEntry((id, resource) -> {
            add("template " + resource.path("Type").asText(), id);
            Json.texts(resource.at("/Properties/Handler")).forEach(name -> add("template handlers", id + "=" + name));
        });
    }

    private void addCommand(CommandLine command) {
        String subject = "command " + command.getCommandSpec().qualifiedName();
        for (var argument : command.getCommandSpec().args()) {
            List<String> names = argument instanceof CommandLine.Model.OptionSpec option
                    ? List.of(option.names())
                    : List.of(argument.paramLabel());
            names.forEach(name -> add(subject, name + ":" + argument.arity()));
            if (argument.required()) add(subject, NEEDS + names.get(0));
        }
        command.getSubcommands().values().forEach(this::addCommand);
    }

    /** Each exported type with its members and the words of their types. These hold the events and their fields. */
    private void addClientTypes() throws IOException {
        String types = Files.readString(ProjectRoot.find().resolve("client/index.d.ts"))
                .replaceAll("(?s)/\\*.*?\\*/|\\b(declare|readonly|extends) ", "");
        for (String declaration : types.split("(?m)^export \\w+ ", -1)) {
            if (declaration.isBlank()) continue;
            String[] parts = declaration.split("\n  (?=[\\w\"-]+\\??[:(<])", -1);
            List<String> head = words(parts[0].replaceFirst("(?s)\\(.*", ""));
            String subject = "client " + head.get(0);
            head.forEach(word -> add(subject, word));
            for (int i = 1; i < parts.length; i++) {
                // A function's parameters may be renamed.
                List<String> member = words(parts[i].replaceFirst("(?s)^(\\w+)[(<].*", "$1"));
                add(subject, member.get(0));
                member.stream().skip(1).forEach(word -> add(subject, member.get(0) + ":" + word));
            }
        }
    }

    private static List<String> words(String text) {
        return Pattern.compile("[\\w-]+")
                .matcher(text)
                .results()
                .map(MatchResult::group)
                .toList();
    }

    private void addClientFunctions() throws IOException {
        Process node = new ProcessBuilder("node", "--input-type=module", "--eval", """
                        import * as exported from "./client/holdfast.js";
                        const client = new exported.Holdfast({ apiUrl: "" });
                        const holders = [exported, client, exported.Holdfast.prototype];
                        console.log(...holders.flatMap(Object.getOwnPropertyNames));
                        """)
                .directory(ProjectRoot.find().toFile())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        words(new String(node.getInputStream().readAllBytes(), UTF_8)).forEach(name -> add("client functions", name));
    }

    /** What docs/sandbox.md shows, and the keys of sandbox.json. */
    private void addJavaApi() {
        addMethods(Sandbox.class, "start|info|close");
        addMethods(SandboxOptions.class, "temporary");
        addMethods(SandboxInfo.class, "read");
        addMethods(SandboxClient.class, ".*SandboxClient|as|chain|run|shkeeper|requestNetwork");
        addMethods(Caller.class, "get");
        addMethods(Answer.class, "expect");
        addMethods(DevChain.class, "mine");
        addMethods(ShkeeperControls.class, "nextPayout");
        addMethods(ProviderControls.class, "webhooks");
        for (Class<?> type : List.of(ShkeeperControls.PayoutFault.class, ProviderControls.Webhooks.class)) {
            for (Object constant : type.getEnumConstants()) add("java " + type.getName(), constant.toString());
        }
        Stream.concat(Stream.of(SandboxInfo.class), Stream.of(SandboxInfo.class.getClasses()))
                .forEach(type -> Stream.of(type.getRecordComponents())
                        .forEach(key -> add("java " + type.getName(), key.getName())));
    }

    private void addMethods(Class<?> type, String names) {
        Stream.<Executable>concat(Stream.of(type.getConstructors()), Stream.of(type.getMethods()))
                .filter(method -> method.getName().matches(names))
                .forEach(method -> add(
                        "java " + type.getName(),
                        (Modifier.isStatic(method.getModifiers()) ? "static " : "")
                                + method.getName()
                                + Stream.of(method.getParameterTypes())
                                        .map(Class::getSimpleName)
                                        .collect(joining(",", "(", "):"))
                                + method.getAnnotatedReturnType().getType().getTypeName()));
    }
}
