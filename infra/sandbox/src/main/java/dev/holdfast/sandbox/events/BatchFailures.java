package dev.holdfast.sandbox.events;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.lambda.Outcome;
import dev.holdfast.sandbox.support.Json;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Lambda's reading of a batch's result. */
final class BatchFailures {
    private BatchFailures() {}

    /** The ids to deliver again. An answer that names no id, or one from outside the batch, fails all of it. */
    static Set<String> of(Outcome outcome, JsonNode mapping, List<String> ids) {
        if (!(outcome instanceof Outcome.Returned returned)) return Set.copyOf(ids);
        if (!Json.texts(mapping.path("FunctionResponseTypes")).contains("ReportBatchItemFailures")) return Set.of();
        Set<String> reported = Json.elements(returned.value().path("batchItemFailures")).stream()
                .map(failure -> failure.path("itemIdentifier").asText())
                .collect(Collectors.toSet());
        return ids.containsAll(reported) ? reported : Set.copyOf(ids);
    }
}
