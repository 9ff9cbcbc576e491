package dev.holdfast.sandbox.events;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.sandbox.lambda.LambdaFunction;
import dev.holdfast.sandbox.lambda.Outcome;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.SandboxException;
import dev.holdfast.sandbox.template.Account;
import java.time.Clock;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A function's {@code rate()} schedule. */
public record Schedule(LambdaFunction function, Duration period, JsonNode properties) {
    private static final Pattern RATE = Pattern.compile("rate\\(([1-9]\\d*) (minute|hour|day)s?\\)");

    static List<Schedule> of(LambdaFunction function) {
        return function.resource().events("ScheduleV2").values().stream()
                .filter(properties -> !properties.path("State").asText().equals("DISABLED"))
                .map(properties -> new Schedule(function, period(function, properties), properties))
                .toList();
    }

    private static Duration period(LambdaFunction function, JsonNode properties) {
        String expression = properties.path("ScheduleExpression").asText();
        Matcher rate = RATE.matcher(expression);
        if (!rate.matches()) {
            throw new SandboxException(
                    "The sandbox runs only rate() schedules, and " + function.id() + " has " + expression + ".");
        }
        return Duration.of(
                Long.parseLong(rate.group(1)), ChronoUnit.valueOf(rate.group(2).toUpperCase(Locale.ROOT) + "S"));
    }

    /** Invokes a function as the scheduler would: with its schedule's Input, or else the standard event. */
    public static Outcome fire(LambdaFunction function, Clock clock) {
        return fire(
                function,
                function.resource().events("ScheduleV2").values().stream()
                        .findFirst()
                        .orElse(Json.object()),
                clock);
    }

    static Outcome fire(LambdaFunction function, JsonNode properties, Clock clock) {
        if (properties.has("Input"))
            return function.invoke(Json.parse(properties.path("Input").asText()));
        ObjectNode event = Json.object()
                .put("version", "0")
                .put("id", UUID.randomUUID().toString())
                .put("detail-type", "Scheduled Event")
                .put("source", "aws.scheduler")
                .put("account", Account.ID)
                .put("time", clock.instant().truncatedTo(ChronoUnit.SECONDS).toString())
                .put("region", Account.REGION);
        event.putArray("resources").add(Account.arn("scheduler", "schedule/default/" + function.id()));
        event.putObject("detail");
        return function.invoke(event);
    }
}
