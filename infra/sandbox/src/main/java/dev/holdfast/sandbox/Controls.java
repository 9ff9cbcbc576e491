package dev.holdfast.sandbox;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.events.EventSources;
import dev.holdfast.sandbox.events.Schedule;
import dev.holdfast.sandbox.lambda.Functions;
import dev.holdfast.sandbox.lambda.LambdaFunction;
import dev.holdfast.sandbox.lambda.Outcome;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.Reply;
import dev.holdfast.sandbox.support.Requests;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.eclipse.jetty.server.Request;

/** The routes under {@code /sandbox/}, which exist nowhere else. */
record Controls(Functions functions, EventSources events, LocalChains chains, Simulators simulators, Clock clock) {
    static final String PREFIX = "/sandbox/";
    private static final String RUN = "run/";
    private static final Duration IDLE_LIMIT = Duration.ofMinutes(2);
    private static final long MAX_ADVANCE_SECONDS = Duration.ofDays(3_650).toSeconds();
    private static final int MAX_BODY_BYTES = 4_096;

    Reply answer(Request request) throws IOException, InterruptedException {
        JsonNode body = Json.parse(Requests.body(request, MAX_BODY_BYTES).orElse(new byte[0]));
        String action = Requests.rawPath(request).substring(PREFIX.length());
        if (request.getMethod().equals("POST")) {
            if (action.startsWith(RUN) || action.equals("idle")) simulators.catchUp();
            if (action.startsWith(RUN)) return run(action.substring(RUN.length()));
            if (action.equals("idle")) return whenIdle(Json.object());
            if (action.equals("clock")) return advance(body.path("advanceSeconds"));
        }
        return Reply.error(
                404, "not_found", "The sandbox answers POST /sandbox/run/{name}, /sandbox/idle and /sandbox/clock");
    }

    private Reply run(String name) throws InterruptedException {
        String id = name.replace("-", "") + "Function";
        Optional<LambdaFunction> function = functions.all().stream()
                .filter(candidate -> candidate.id().equalsIgnoreCase(id))
                .findFirst();
        if (function.isEmpty())
            return Reply.error(404, "unknown_function", "The template has no function for the name " + name);
        Outcome outcome = Schedule.fire(function.get(), clock);
        if (outcome instanceof Outcome.Returned returned) return whenIdle(returned.value());
        return Reply.error(
                502,
                "function_failed",
                outcome instanceof Outcome.Failed failed ? failed.reason() : "The event is too large");
    }

    private Reply whenIdle(JsonNode data) throws InterruptedException {
        List<String> busy = events.awaitIdle(IDLE_LIMIT);
        if (busy.isEmpty()) return Reply.success(data);
        return Reply.error(
                503, "not_idle", "Still busy after " + IDLE_LIMIT.toSeconds() + " seconds: " + String.join(", ", busy));
    }

    private Reply advance(JsonNode seconds) {
        String digits = seconds.asText().strip();
        if (!digits.matches("\\d{1,12}") || Long.parseLong(digits) > MAX_ADVANCE_SECONDS) {
            return Reply.error(
                    400, "invalid_input", "advanceSeconds must be a whole number from 0 to " + MAX_ADVANCE_SECONDS);
        }
        return Reply.success(
                Json.object().put("now", chains.advance(Long.parseLong(digits)).toString()));
    }
}
