package dev.holdfast.sandbox.aws;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.template.Resource;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The statements in a function's Policies. A statement's Condition is not evaluated, and so never refuses a call. */
final class Policy {
    private final List<Statement> allowed = new ArrayList<>();
    private final List<Statement> denied = new ArrayList<>();

    Policy(Resource function) {
        for (JsonNode policy : Json.elements(function.property("Policies"))) {
            for (JsonNode statement : Json.elements(policy.path("Statement"))) {
                var parsed = new Statement(
                        wildcards(statement.path("Action"), Pattern.CASE_INSENSITIVE),
                        wildcards(statement.path("Resource"), 0));
                if (statement.path("Effect").asText().equals("Allow")) allowed.add(parsed);
                else if (!statement.has("Condition")) denied.add(parsed);
            }
        }
    }

    boolean allows(String action, String arn) {
        return allowed.stream().anyMatch(statement -> statement.covers(action, arn))
                && denied.stream().noneMatch(statement -> statement.covers(action, arn));
    }

    private static Pattern wildcards(JsonNode globs, int flags) {
        return Pattern.compile(
                Json.texts(globs).stream()
                        .map(glob ->
                                Pattern.quote(glob).replace("*", "\\E.*\\Q").replace("?", "\\E.\\Q"))
                        .collect(Collectors.joining("|")),
                flags);
    }

    private record Statement(Pattern actions, Pattern resources) {
        boolean covers(String action, String arn) {
            return actions.matcher(action).matches() && resources.matcher(arn).matches();
        }
    }
}
