package dev.holdfast.sandbox.template;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.SandboxException;
import java.math.BigDecimal;
import java.util.List;

/** One entry of the template's Parameters section. */
record Parameter(String name, JsonNode rules) {
    void check(String value) {
        List<String> allowed = Json.texts(rules.path("AllowedValues"));
        if (!allowed.isEmpty() && !allowed.contains(value))
            throw refuse(value, "be one of " + String.join(", ", allowed));
        // The part that keeps the sandbox's secrets out of a real stack.
        String pattern = rules.path("AllowedPattern").asText().replace("(?!" + SandboxValues.SECRET_PREFIX + ")", "");
        if (!pattern.isEmpty() && !value.matches(pattern)) throw refuse(value, "match " + pattern);
        if (value.length() < rules.path("MinLength").asInt(0)) {
            throw refuse(value, "have at least " + rules.path("MinLength").asText() + " characters");
        }
        if (value.length() > rules.path("MaxLength").asInt(Integer.MAX_VALUE)) {
            throw refuse(value, "have at most " + rules.path("MaxLength").asText() + " characters");
        }
        if (rules.path("Type").asText().equals("Number")) checkNumber(value);
    }

    private void checkNumber(String value) {
        if (!value.matches("-?\\d+(\\.\\d+)?")) throw refuse(value, "be a number");
        var number = new BigDecimal(value);
        String min = rules.path("MinValue").asText();
        if (!min.isEmpty() && number.compareTo(new BigDecimal(min)) < 0) throw refuse(value, "be at least " + min);
        String max = rules.path("MaxValue").asText();
        if (!max.isEmpty() && number.compareTo(new BigDecimal(max)) > 0) throw refuse(value, "be at most " + max);
    }

    private SandboxException refuse(String value, String rule) {
        String given = rules.path("NoEcho").asBoolean() ? "" : ", not " + Json.MAPPER.valueToTree(value);
        return new SandboxException("Parameter " + name + " must " + rule + given + ".");
    }
}
