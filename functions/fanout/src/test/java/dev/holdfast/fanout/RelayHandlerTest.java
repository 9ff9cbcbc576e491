package dev.holdfast.fanout;

import static org.assertj.core.api.Assertions.assertThat;

import com.amazonaws.services.lambda.runtime.events.DynamodbEvent;
import com.amazonaws.services.lambda.runtime.events.StreamsEventResponse;
import com.amazonaws.services.lambda.runtime.events.models.dynamodb.AttributeValue;
import com.amazonaws.services.lambda.runtime.events.models.dynamodb.StreamRecord;
import dev.holdfast.adapters.Wiring;
import dev.holdfast.adapters.dynamo.JournalItems;
import dev.holdfast.adapters.dynamo.StoredJson;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.sandbox.aws.ElasticMq;
import java.net.URI;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import software.amazon.awssdk.services.sqs.SqsClient;
import software.amazon.awssdk.services.sqs.model.Message;
import software.amazon.awssdk.services.sqs.model.QueueAttributeName;

class RelayHandlerTest {
    private static final String JOURNAL =
            OrderId.registered("سفارش ".repeat(20)).journal();
    private static final AtomicInteger QUEUES = new AtomicInteger();
    private static ElasticMq server;
    private static SqsClient sqs;

    private final List<String> log = new ArrayList<>();

    @BeforeAll
    static void start() {
        server = new ElasticMq(1);
        sqs = new Wiring(environment(), Clock.systemUTC()).aws().sqs();
    }

    @AfterAll
    static void stop() throws Exception {
        sqs.close();
        server.close();
    }

    @Test
    void everyQueueGetsEveryCommitInOrderAndOnceThoughTheStreamRepeats() {
        String first = fifoQueue();
        String second = fifoQueue();

        assertThat(relay(inserts(1, 12), first, second)).isEmpty();
        assertThat(relay(inserts(9, 23), first, second)).isEmpty();

        List<Long> all = LongStream.rangeClosed(1, 23).boxed().toList();
        assertThat(drain(first)).isEqualTo(all);
        assertThat(drain(second)).isEqualTo(all);
    }

    @Test
    void aMissingQueueStopsTheStreamAtTheFirstRecordThatItDidNotGet() {
        String healthy = fifoQueue();

        assertThat(relay(inserts(5, 20), healthy + "-gone", healthy)).containsExactly("500");
        assertThat(drain(healthy)).hasSize(10);
    }

    @Test
    void aMessageRefusedInsideASuccessfulCallStopsTheStreamAtItsBatch() {
        String queue = fifoQueue();
        List<DynamodbEvent.DynamodbStreamRecord> records = new ArrayList<>(inserts(1, 11));
        records.add(record("INSERT", "order/0/" + "x".repeat(300_000), 12));

        assertThat(relay(records, queue)).containsExactly("1100");
        assertThat(drain(queue)).startsWith(1L, 2L, 3L, 4L, 5L, 6L, 7L, 8L, 9L, 10L);
    }

    @Test
    void aChangedOrDeletedCommitRaisesTheAlarmAndIsNotPassedOn() {
        String queue = fifoQueue();
        var records = List.of(record("MODIFY", JOURNAL, 1), record("INSERT", JOURNAL, 2), record("REMOVE", JOURNAL, 3));

        assertThat(relay(records, queue)).isEmpty();
        assertThat(drain(queue)).containsExactly(2L);
        assertThat(log)
                .filteredOn(line -> line.contains("\"JournalTampering\":1"))
                .hasSize(2);
    }

    /** Returns the sequence numbers that are reported as failed. */
    private List<String> relay(List<DynamodbEvent.DynamodbStreamRecord> records, String... queues) {
        Map<String, String> environment = environment();
        environment.put("CONSUMER_QUEUE_URLS", String.join(",", queues));
        DynamodbEvent event = new DynamodbEvent();
        event.setRecords(records);
        return new RelayHandler(environment, Clock.systemUTC())
                .handleRequest(event, Invocations.loggingTo(log)).getBatchItemFailures().stream()
                        .map(StreamsEventResponse.BatchItemFailure::getItemIdentifier)
                        .toList();
    }

    private static Map<String, String> environment() {
        return Invocations.environment(
                Map.of("AWS_ENDPOINT_URL_SQS", server.url().toString()));
    }

    private static List<DynamodbEvent.DynamodbStreamRecord> inserts(long first, long last) {
        return LongStream.rangeClosed(first, last)
                .mapToObj(version -> record("INSERT", JOURNAL, version))
                .toList();
    }

    private static DynamodbEvent.DynamodbStreamRecord record(String change, String journal, long version) {
        var record = new DynamodbEvent.DynamodbStreamRecord();
        record.setEventName(change);
        record.setDynamodb(new StreamRecord()
                .withSequenceNumber(version + "00")
                .withKeys(Map.of(
                        JournalItems.JOURNAL, new AttributeValue().withS(journal),
                        JournalItems.VERSION, new AttributeValue().withN(Long.toString(version)))));
        return record;
    }

    private static String fifoQueue() {
        String name = "consumer-" + QUEUES.incrementAndGet() + ".fifo";
        String url = sqs.createQueue(
                        queue -> queue.queueName(name).attributes(Map.of(QueueAttributeName.FIFO_QUEUE, "true")))
                .queueUrl();
        return server.url().resolve(URI.create(url).getPath()).toString();
    }

    private static List<Long> drain(String queue) {
        List<Long> versions = new ArrayList<>();
        while (true) {
            List<Message> messages =
                    sqs.receiveMessage(receive -> receive.queueUrl(queue)).messages();
            if (messages.isEmpty()) return versions;
            for (Message message : messages) {
                versions.add(StoredJson.read(message.body(), Pointer.class).version());
                sqs.deleteMessage(delete -> delete.queueUrl(queue).receiptHandle(message.receiptHandle()));
            }
        }
    }
}
