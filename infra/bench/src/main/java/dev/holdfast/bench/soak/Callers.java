package dev.holdfast.bench.soak;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.bench.Threads;
import dev.holdfast.sandbox.client.Answer;
import dev.holdfast.sandbox.client.Caller;
import dev.holdfast.sandbox.support.SandboxException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Map;
import java.util.function.Supplier;

/** An order's people, who try again under the same idempotency key until they get an answer. */
record Callers(SandboxProcess sandbox, String orderId) {
    private static final int MAX_TRIES = 600;

    String buyerId() {
        return "buyer-" + orderId;
    }

    String sellerId() {
        return "seller-" + orderId;
    }

    Caller buyer() {
        return sandbox.client().as(buyerId(), "user");
    }

    Caller admin() {
        return sandbox.client().as("admin-1", "admin");
    }

    Caller secondAdmin() {
        return sandbox.client().as("admin-2", "admin");
    }

    JsonNode get(String path) {
        return insist(() -> admin().get(path));
    }

    JsonNode post(Supplier<Caller> caller, String path, Map<String, ?> body) {
        return post(caller, path, body, "");
    }

    /** {@code occasion} tells apart two requests of one caller to one path. */
    JsonNode post(Supplier<Caller> caller, String path, Map<String, ?> body, String occasion) {
        return insist(() -> caller.get()
                .header("Idempotency-Key", orderId + path + occasion)
                .post(path, body));
    }

    /** No answer and "try again" are tried again. Any other refusal is a failure of the soak. */
    static JsonNode insist(Supplier<Answer> request) {
        for (int attempt = 1; ; attempt++) {
            Answer answer = null;
            try {
                answer = request.get();
            } catch (SandboxException | UncheckedIOException noAnswer) {
                if (attempt == MAX_TRIES) throw noAnswer;
            }
            if (answer != null && (attempt == MAX_TRIES || !isWorthRetrying(answer))) return answer.data();
            Threads.pause(Duration.ofMillis(250));
        }
    }

    /** A 500 without a code is the gateway's, for a function that ran out of time. One with a code is a bug. */
    private static boolean isWorthRetrying(Answer answer) {
        return answer.status() == 502
                || answer.status() == 503
                || (answer.status() == 500 && answer.code().isEmpty());
    }
}
