package dev.holdfast.sandbox.aws;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.sandbox.support.AtomicFiles;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.Reply;
import dev.holdfast.sandbox.template.Resource;
import dev.holdfast.sandbox.template.SandboxValues;
import dev.holdfast.sandbox.template.Stack;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;

/** Secrets Manager's GetSecretValue. Generated secrets are kept in a folder, so they outlive a restart. */
public final class Secrets implements Service {
    static final String TARGET = "secretsmanager";
    private static final String ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

    private final Map<String, Secret> byNameOrArn = new HashMap<>();

    public Secrets(Stack stack, Path folder) {
        for (Resource resource : stack.resources(Resource.SECRET)) {
            var secret = new Secret(resource, value(resource, folder));
            byNameOrArn.put(resource.name(), secret);
            byNameOrArn.put(resource.arn(), secret);
        }
    }

    /** A random password that is the same each time this file is asked for. */
    public static String generated(Path file, int length) {
        return AtomicFiles.readOrCreate(
                file,
                () -> SandboxValues.SECRET_PREFIX
                        + new SecureRandom()
                                .ints(Math.max(0, length - SandboxValues.SECRET_PREFIX.length()), 0, ALPHABET.length())
                                .mapToObj(index -> ALPHABET.substring(index, index + 1))
                                .collect(Collectors.joining()));
    }

    private static String value(Resource secret, Path folder) {
        JsonNode recipe = secret.property("GenerateSecretString");
        if (recipe.isMissingNode()) return secret.property("SecretString").asText();
        String password = generated(
                folder.resolve(secret.id()), recipe.path("PasswordLength").asInt(32));
        if (Json.parse(recipe.path("SecretStringTemplate").asText()) instanceof ObjectNode template) {
            return template.put(recipe.path("GenerateStringKey").asText(), password)
                    .toString();
        }
        return password;
    }

    @Override
    public String action(String operation) {
        return "secretsmanager:" + operation;
    }

    @Override
    public List<String> resources(JsonNode request) {
        String id = request.path("SecretId").asText();
        Secret secret = byNameOrArn.get(id);
        return List.of(secret == null ? id : secret.resource().arn());
    }

    @Override
    public Reply answer(String operation, JsonNode request, byte[] body) {
        if (!operation.equals("GetSecretValue")) {
            return AwsError.of(400, "UnknownOperationException", "The sandbox serves only GetSecretValue");
        }
        Secret secret = byNameOrArn.get(request.path("SecretId").asText());
        if (secret == null || secret.value().isEmpty()) {
            return AwsError.of(400, "ResourceNotFoundException", "Secrets Manager can't find the specified secret.");
        }
        ObjectNode answer = Json.object()
                .put("ARN", secret.resource().arn())
                .put("Name", secret.resource().name())
                .put("SecretString", secret.value())
                .put(
                        "VersionId",
                        UUID.nameUUIDFromBytes(secret.value().getBytes(UTF_8)).toString());
        answer.putArray("VersionStages").add("AWSCURRENT");
        return Reply.of(200, "application/x-amz-json-1.1", Json.bytes(answer));
    }

    private record Secret(Resource resource, String value) {}
}
