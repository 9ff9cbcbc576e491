package dev.holdfast.sandbox.handlers;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.RequestHandler;
import com.amazonaws.services.lambda.runtime.events.DynamodbEvent;
import com.amazonaws.services.lambda.runtime.events.StreamsEventResponse;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import software.amazon.awssdk.services.sqs.SqsClient;

/** Queues each change as "topic kind version". The topic "unrelayable" always fails, and "flaky" once, at version 2. */
public final class Relay implements RequestHandler<DynamodbEvent, StreamsEventResponse> {
    private final SqsClient sqs;
    private final String queue;
    private final AtomicBoolean stumbled = new AtomicBoolean();

    public Relay() {
        this(System.getenv(), Clock.systemUTC());
    }

    public Relay(Map<String, String> environment, Clock clock) {
        sqs = new Clients(environment).sqs();
        queue = environment.get("QUEUE");
    }

    @Override
    public StreamsEventResponse handleRequest(DynamodbEvent event, Context context) {
        for (var record : event.getRecords()) {
            String topic = record.getDynamodb().getKeys().get("topic").getS();
            String version = record.getDynamodb().getKeys().get("version").getN();
            if (topic.equals("unrelayable")
                    || (topic.equals("flaky") && version.equals("2") && !stumbled.getAndSet(true))) {
                return new StreamsEventResponse(List.of(new StreamsEventResponse.BatchItemFailure(
                        record.getDynamodb().getSequenceNumber())));
            }
            // A new id each time, so that the queue does not hide a record that was delivered twice.
            sqs.sendMessage(send -> send.queueUrl(queue)
                    .messageGroupId(topic)
                    .messageDeduplicationId(UUID.randomUUID().toString())
                    .messageBody(topic + " " + record.getEventName() + " " + version));
        }
        return new StreamsEventResponse(List.of());
    }
}
