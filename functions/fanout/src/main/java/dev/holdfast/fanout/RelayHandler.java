package dev.holdfast.fanout;

import static java.util.Objects.requireNonNull;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.RequestHandler;
import com.amazonaws.services.lambda.runtime.events.DynamodbEvent;
import com.amazonaws.services.lambda.runtime.events.DynamodbEvent.DynamodbStreamRecord;
import com.amazonaws.services.lambda.runtime.events.StreamsEventResponse;
import dev.holdfast.core.domain.journal.Sha256;
import dev.holdfast.runtime.Log;
import dev.holdfast.runtime.Wiring;
import dev.holdfast.runtime.priming.Priming;
import dev.holdfast.store.dynamo.JournalItems;
import dev.holdfast.store.dynamo.StoredJson;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.services.sqs.model.SendMessageBatchRequestEntry;

/** Copies the stream into one FIFO queue per consumer, so that a slow consumer delays no other. */
public final class RelayHandler implements RequestHandler<DynamodbEvent, StreamsEventResponse> {
    private static final int SQS_BATCH = 10;

    private final Wiring wiring;
    private final List<String> queueUrls;
    private final Priming priming;

    public RelayHandler() {
        this(System.getenv(), Clock.systemUTC());
    }

    public RelayHandler(Map<String, String> environment, Clock clock) {
        this.wiring = new Wiring(environment, clock);
        this.queueUrls = wiring.environment().list("CONSUMER_QUEUE_URLS");
        this.priming =
                Priming.register(environment, wiring.aws(), stubbed -> Rehearsals.of(new RelayHandler(stubbed, clock)));
    }

    public Priming priming() {
        return priming;
    }

    @Override
    public StreamsEventResponse handleRequest(DynamodbEvent event, Context context) {
        Log log = wiring.log(context);
        List<DynamodbStreamRecord> inserts = new ArrayList<>();
        for (DynamodbStreamRecord record : event.getRecords()) {
            if ("INSERT".equals(record.getEventName())) {
                inserts.add(record);
            } else {
                // IAM cannot forbid an overwriting put, so this is where one is noticed.
                JournalPointer pointer = pointerOf(record);
                log.metric(
                        "JournalTampering",
                        1,
                        Map.of(
                                "journal",
                                pointer.journal(),
                                "version",
                                pointer.version(),
                                "change",
                                record.getEventName()));
            }
        }
        for (int from = 0; from < inserts.size(); from += SQS_BATCH) {
            List<DynamodbStreamRecord> batch = inserts.subList(from, Math.min(inserts.size(), from + SQS_BATCH));
            // Lambda resumes at the record that is reported, and sends all after it again.
            if (!sendToAll(batch, log)) {
                return new StreamsEventResponse(List.of(new StreamsEventResponse.BatchItemFailure(
                        batch.get(0).getDynamodb().getSequenceNumber())));
            }
        }
        return new StreamsEventResponse(List.of());
    }

    private boolean sendToAll(List<DynamodbStreamRecord> records, Log log) {
        List<SendMessageBatchRequestEntry> entries = IntStream.range(0, records.size())
                .mapToObj(index -> entry(index, pointerOf(records.get(index))))
                .toList();
        boolean allSent = true;
        for (String queueUrl : queueUrls) {
            try {
                // Entries can fail inside an HTTP 200.
                int failed = wiring.aws()
                        .sqs()
                        .sendMessageBatch(batch -> batch.queueUrl(queueUrl).entries(entries))
                        .failed()
                        .size();
                if (failed > 0) log.warn("A queue refused messages", Map.of("queue", queueUrl, "failed", failed));
                allSent &= failed == 0;
            } catch (SdkException failure) {
                log.error("A queue could not be reached", Map.of("queue", queueUrl), failure);
                allSent = false;
            }
        }
        return allSent;
    }

    /** Journal names are hashed because SQS allows only 128 ASCII characters in these ids. */
    private static SendMessageBatchRequestEntry entry(int index, JournalPointer pointer) {
        String group = Sha256.ofFields(pointer.journal());
        return SendMessageBatchRequestEntry.builder()
                .id(Integer.toString(index))
                .messageBody(StoredJson.write(pointer))
                .messageGroupId(group)
                .messageDeduplicationId(group + "-" + pointer.version())
                .build();
    }

    private static JournalPointer pointerOf(DynamodbStreamRecord record) {
        var keys = record.getDynamodb().getKeys();
        return new JournalPointer(
                requireNonNull(keys.get(JournalItems.JOURNAL)).getS(),
                Long.parseLong(requireNonNull(keys.get(JournalItems.VERSION)).getN()));
    }
}
