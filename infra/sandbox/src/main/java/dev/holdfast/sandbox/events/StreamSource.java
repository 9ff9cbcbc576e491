package dev.holdfast.sandbox.events;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.sandbox.aws.Change;
import dev.holdfast.sandbox.aws.Queue;
import dev.holdfast.sandbox.lambda.LambdaFunction;
import dev.holdfast.sandbox.lambda.Outcome;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.Log;
import dev.holdfast.sandbox.template.Account;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;

/** Delivers a table's changes as one shard: in order, a batch at a time, resuming at the first record that failed. */
final class StreamSource implements Source {
    private static final Duration RETRY_DELAY = Duration.ofMillis(200);

    private final LambdaFunction function;
    private final JsonNode mapping;
    private final Optional<Queue> onFailure;
    private final Clock clock;
    private final Log log;
    private final Deque<JsonNode> pending = new ArrayDeque<>();
    private long sequence;

    StreamSource(LambdaFunction function, JsonNode mapping, Optional<Queue> onFailure, Clock clock, Log log) {
        this.function = function;
        this.mapping = mapping;
        this.onFailure = onFailure;
        this.clock = clock;
        this.log = log;
    }

    synchronized void append(Change change) {
        ObjectNode record = Json.object()
                .put("eventID", UUID.randomUUID().toString().replace("-", ""))
                .put("eventName", change.kind().name())
                .put("eventVersion", "1.1")
                .put("eventSource", "aws:dynamodb")
                .put("awsRegion", Account.REGION)
                .put("eventSourceARN", mapping.path("Stream").asText());
        record.putObject("dynamodb")
                .put("ApproximateCreationDateTime", clock.instant().getEpochSecond())
                .put("SequenceNumber", String.format(Locale.ROOT, "1%020d", ++sequence))
                .put("SizeBytes", Json.bytes(change.keys()).length)
                .put("StreamViewType", "KEYS_ONLY")
                .set("Keys", change.keys());
        pending.add(record);
        notifyAll();
    }

    @Override
    public void run() throws InterruptedException {
        int maxRetries = mapping.path("MaximumRetryAttempts").asInt(-1);
        List<JsonNode> batch = nextBatch();
        for (int attempt = 1; ; attempt++) {
            batch = deliver(batch);
            if (batch.isEmpty()) return;
            if (maxRetries >= 0 && attempt > maxRetries) {
                giveUp(batch, attempt);
                return;
            }
            Thread.sleep(RETRY_DELAY.toMillis());
        }
    }

    /** Returns the records from the first failed one on. */
    private List<JsonNode> deliver(List<JsonNode> batch) {
        List<String> numbers = batch.stream().map(StreamSource::sequenceNumber).toList();
        Outcome outcome =
                function.invoke(Json.object().set("Records", Json.array().addAll(batch)));
        Set<String> failed = BatchFailures.of(outcome, mapping, numbers);
        int done = (int)
                numbers.stream().takeWhile(number -> !failed.contains(number)).count();
        checkpoint(done);
        return batch.subList(done, batch.size());
    }

    private void giveUp(List<JsonNode> batch, int attempts) {
        ObjectNode notice = Json.object()
                .put("version", "1.0")
                .put("timestamp", clock.instant().toString());
        notice.putObject("requestContext")
                .put("requestId", UUID.randomUUID().toString())
                .put("functionArn", function.resource().arn())
                .put("condition", "RetryAttemptsExhausted")
                .put("approximateInvokeCount", attempts);
        notice.putObject("DDBStreamBatchInfo")
                .put("shardId", "shardId-sandbox")
                .put("startSequenceNumber", sequenceNumber(batch.get(0)))
                .put("endSequenceNumber", sequenceNumber(batch.get(batch.size() - 1)))
                .put("batchSize", batch.size())
                .put("streamArn", mapping.path("Stream").asText());
        log.problem(function.id(), "Gave up on " + batch.size() + " stream records after " + attempts + " attempts");
        onFailure.ifPresent(queue -> queue.send(notice.toString()));
        checkpoint(batch.size());
    }

    private static String sequenceNumber(JsonNode record) {
        return record.at("/dynamodb/SequenceNumber").asText();
    }

    private synchronized List<JsonNode> nextBatch() throws InterruptedException {
        while (pending.isEmpty()) wait();
        return pending.stream().limit(mapping.path("BatchSize").asInt(100)).toList();
    }

    private synchronized void checkpoint(int records) {
        for (int i = 0; i < records; i++) pending.remove();
    }

    @Override
    public String name() {
        return "the stream to " + function.id();
    }

    @Override
    public synchronized boolean idle() {
        return pending.isEmpty();
    }

    @Override
    public synchronized long arrivals() {
        return sequence;
    }
}
