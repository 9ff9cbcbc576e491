package dev.holdfast.sandbox.aws;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.SandboxException;
import dev.holdfast.sandbox.template.Resource;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The statements in a function's Policies. */
final class Policy {
    private static final String OPERATOR = "ForAllValues:StringLike";
    private static final String LEADING_KEYS = "dynamodb:LeadingKeys";

    private final List<Statement> allowed = new ArrayList<>();
    private final List<Statement> denied = new ArrayList<>();

    Policy(Resource function) {
        for (JsonNode policy : Json.elements(function.property("Policies"))) {
            for (JsonNode statement : Json.elements(policy.path("Statement"))) {
                var parsed = new Statement(
                        wildcards(statement.path("Action"), Pattern.CASE_INSENSITIVE),
                        statement.has("NotResource")
                                ? wildcards(statement.path("NotResource"), 0).negate()
                                : wildcards(statement.path("Resource"), 0),
                        leadingKeys(function, statement.path("Condition")));
                (statement.path("Effect").asText().equals("Allow") ? allowed : denied).add(parsed);
            }
        }
    }

    boolean allows(String action, String arn, List<String> leadingKeys) {
        return allowed.stream().anyMatch(statement -> statement.covers(action, arn, leadingKeys))
                && denied.stream().noneMatch(statement -> statement.covers(action, arn, leadingKeys));
    }

    /** Any other condition is refused, since ignoring it would allow what AWS denies. */
    private static Predicate<String> leadingKeys(Resource function, JsonNode condition) {
        if (condition.isMissingNode()) return key -> true;
        JsonNode keys = condition.path(OPERATOR);
        if (condition.size() != 1 || keys.size() != 1 || !keys.has(LEADING_KEYS)) {
            throw new SandboxException("%s has a policy condition other than %s on %s, which the sandbox does not know."
                    .formatted(function.id(), OPERATOR, LEADING_KEYS));
        }
        return wildcards(keys.path(LEADING_KEYS), Pattern.DOTALL);
    }

    private static Predicate<String> wildcards(JsonNode globs, int flags) {
        String anyOf = Json.texts(globs).stream()
                .map(glob -> Pattern.quote(glob).replace("*", "\\E.*\\Q").replace("?", "\\E.\\Q"))
                .collect(Collectors.joining("|"));
        return Pattern.compile(anyOf, flags).asMatchPredicate();
    }

    private record Statement(Predicate<String> actions, Predicate<String> resources, Predicate<String> keys) {
        boolean covers(String action, String arn, List<String> leadingKeys) {
            return actions.test(action)
                    && resources.test(arn)
                    && leadingKeys.stream().allMatch(keys);
        }
    }
}
