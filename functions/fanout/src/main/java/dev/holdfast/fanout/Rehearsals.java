package dev.holdfast.fanout;

import com.amazonaws.services.lambda.runtime.events.DynamodbEvent;
import com.amazonaws.services.lambda.runtime.events.SQSEvent;
import com.amazonaws.services.lambda.runtime.events.models.dynamodb.AttributeValue;
import com.amazonaws.services.lambda.runtime.events.models.dynamodb.StreamRecord;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.fanout.sockets.Channel;
import dev.holdfast.fanout.sockets.Connection;
import dev.holdfast.fanout.sockets.Subscriptions;
import dev.holdfast.runtime.priming.AwsStub;
import dev.holdfast.runtime.priming.Priming;
import dev.holdfast.runtime.priming.SampleOrder;
import dev.holdfast.runtime.priming.SilentContext;
import dev.holdfast.store.dynamo.JournalItems;
import dev.holdfast.store.dynamo.StoredJson;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The sample order's way from the stream to a socket, for priming. Each step gives its number of failed records. */
final class Rehearsals {
    private static final JournalPointer SAMPLE =
            new JournalPointer(SampleOrder.REHEARSED.id().journal(), 1);

    private Rehearsals() {}

    static Priming.Rehearsal of(RelayHandler relay) {
        DynamodbEvent.DynamodbStreamRecord insert = new DynamodbEvent.DynamodbStreamRecord();
        insert.setEventName("INSERT");
        insert.setDynamodb(new StreamRecord()
                .withSequenceNumber("1")
                .withKeys(Map.of(
                        JournalItems.JOURNAL, new AttributeValue().withS(SAMPLE.journal()),
                        JournalItems.VERSION, new AttributeValue().withN(Long.toString(SAMPLE.version())))));
        DynamodbEvent event = new DynamodbEvent();
        event.setRecords(List.of(insert));
        return new Priming.Rehearsal(
                List.of(() -> relay.handleRequest(event, new SilentContext())
                        .getBatchItemFailures()
                        .size()),
                Map.of());
    }

    static Priming.Rehearsal of(FollowerHandler follower) {
        SQSEvent.SQSMessage message = new SQSEvent.SQSMessage();
        message.setMessageId("rehearsal");
        message.setBody(StoredJson.write(SAMPLE));
        SQSEvent event = new SQSEvent();
        event.setRecords(List.of(message));
        Map<String, String> reads = new HashMap<>(SampleOrder.REHEARSED.reads());
        Actor buyer = new Actor(SampleOrder.REHEARSED.buyerId(), Actor.Role.USER);
        Connection neverExpiring = new Connection("rehearsal", buyer, Instant.MAX, Instant.EPOCH);
        reads.put(
                "Query VIEWS_TABLE",
                AwsStub.oneRow(new Subscriptions.Subscription(
                        neverExpiring, Channel.personal(buyer).get(0))));
        return new Priming.Rehearsal(
                List.of(() -> follower.handleRequest(event, new SilentContext())
                        .getBatchItemFailures()
                        .size()),
                reads);
    }
}
