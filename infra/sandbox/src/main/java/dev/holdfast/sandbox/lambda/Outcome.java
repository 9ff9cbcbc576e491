package dev.holdfast.sandbox.lambda;

import com.fasterxml.jackson.databind.JsonNode;

/** How an invocation ended. */
public sealed interface Outcome {
    record Returned(JsonNode value) implements Outcome {}

    /** It threw, ran out of time or returned too much. */
    record Failed(String reason) implements Outcome {}

    /** The event was over Lambda's limit, so the function never saw it. */
    record TooLarge() implements Outcome {}
}
