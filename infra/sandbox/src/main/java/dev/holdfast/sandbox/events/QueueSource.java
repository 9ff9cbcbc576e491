package dev.holdfast.sandbox.events;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.sandbox.aws.Queue;
import dev.holdfast.sandbox.lambda.LambdaFunction;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.Log;
import dev.holdfast.sandbox.template.Account;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** Feeds a queue to a function, several batches at once. The queue itself keeps each FIFO group to one batch. */
final class QueueSource implements Source {
    private static final int CONCURRENT_BATCHES = 5;
    // On AWS a failed message waits out the queue's visibility time-out, which is minutes.
    private static final Duration REDELIVERY = Duration.ofSeconds(1);
    private static final Duration POLL_WHILE_HIDDEN = Duration.ofMillis(100);
    private static final Duration POLL_WHILE_DELAYED = Duration.ofMillis(500);
    // Only a redrive into this queue arrives unannounced.
    private static final Duration POLL_WHILE_EMPTY = Duration.ofSeconds(10);

    private final LambdaFunction function;
    private final JsonNode mapping;
    private final Queue queue;
    private final Executor threads;
    private final Log log;
    private final Semaphore slots = new Semaphore(CONCURRENT_BATCHES);
    private final Semaphore news = new Semaphore(0);
    private final AtomicLong arrivals = new AtomicLong();

    QueueSource(LambdaFunction function, JsonNode mapping, Queue queue, Executor threads, Log log) {
        this.function = function;
        this.mapping = mapping;
        this.queue = queue;
        this.threads = threads;
        this.log = log;
    }

    void announce() {
        arrivals.incrementAndGet();
        news.release();
    }

    @Override
    public void run() throws InterruptedException {
        // Waits for a free slot without keeping it. Only this thread takes slots, so it stays free.
        slots.acquire();
        slots.release();
        news.drainPermits();
        List<JsonNode> batch = queue.receive(mapping.path("BatchSize").asInt(10));
        if (batch.isEmpty()) {
            var unused = news.tryAcquire(pause().toMillis(), TimeUnit.MILLISECONDS);
            return;
        }
        slots.acquire();
        threads.execute(() -> deliver(batch));
    }

    private Duration pause() {
        // A running batch announces its end.
        if (slots.availablePermits() < CONCURRENT_BATCHES) return REDELIVERY;
        Queue.Depth depth = queue.depth();
        if (depth.due() > 0) return POLL_WHILE_HIDDEN;
        return depth.delayed() > 0 ? POLL_WHILE_DELAYED : POLL_WHILE_EMPTY;
    }

    private void deliver(List<JsonNode> batch) {
        try {
            ObjectNode event = Json.object();
            event.putArray("Records").addAll(batch.stream().map(this::toRecord).toList());
            Set<String> failed = BatchFailures.of(
                    function.invoke(event),
                    mapping,
                    batch.stream().map(QueueSource::id).toList());
            queue.delete(batch.stream()
                    .filter(message -> !failed.contains(id(message)))
                    .toList());
            queue.showAgainAfter(
                    REDELIVERY,
                    batch.stream()
                            .filter(message -> failed.contains(id(message)))
                            .toList());
        } catch (RuntimeException e) {
            log.problem(function.id(), "Could not settle a batch from " + queue.id(), e);
        } finally {
            slots.release();
            news.release();
        }
    }

    private JsonNode toRecord(JsonNode message) {
        ObjectNode record = Json.object()
                .put("messageId", id(message))
                .put("receiptHandle", message.path("ReceiptHandle").asText())
                .put("body", message.path("Body").asText())
                .put("md5OfBody", message.path("MD5OfBody").asText())
                .put("eventSource", "aws:sqs")
                .put("eventSourceARN", queue.arn())
                .put("awsRegion", Account.REGION)
                .set("attributes", message.path("Attributes"));
        ObjectNode attributes = record.putObject("messageAttributes");
        message.path("MessageAttributes").forEachEntry((name, value) -> {
            ObjectNode attribute = attributes
                    .putObject(name)
                    .put("dataType", value.path("DataType").asText());
            if (value.hasNonNull("StringValue")) attribute.set("stringValue", value.path("StringValue"));
            if (value.hasNonNull("BinaryValue")) attribute.set("binaryValue", value.path("BinaryValue"));
            attribute.putArray("stringListValues");
            attribute.putArray("binaryListValues");
        });
        return record;
    }

    private static String id(JsonNode message) {
        return message.path("MessageId").asText();
    }

    @Override
    public String name() {
        return queue.id();
    }

    @Override
    public boolean idle() {
        return slots.availablePermits() == CONCURRENT_BATCHES && queue.depth().due() == 0;
    }

    @Override
    public long arrivals() {
        return arrivals.get();
    }
}
