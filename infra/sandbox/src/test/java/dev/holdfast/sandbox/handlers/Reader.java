package dev.holdfast.sandbox.handlers;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.RequestHandler;
import com.amazonaws.services.lambda.runtime.events.SQSBatchResponse;
import com.amazonaws.services.lambda.runtime.events.SQSEvent;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import software.amazon.awssdk.services.dynamodb.DynamoDbClient;
import software.amazon.awssdk.services.dynamodb.model.AttributeValue;

/** Appends each message to its topic's list. The topic "unreadable" always fails, and "flaky" once, at version 3. */
public final class Reader implements RequestHandler<SQSEvent, SQSBatchResponse> {
    private final DynamoDbClient dynamo;
    private final String table;
    private final AtomicBoolean stumbled = new AtomicBoolean();

    public Reader() {
        this(System.getenv(), Clock.systemUTC());
    }

    public Reader(Map<String, String> environment, Clock clock) {
        dynamo = new Clients(environment).dynamo();
        table = environment.get("SEEN");
    }

    @Override
    public SQSBatchResponse handleRequest(SQSEvent event, Context context) {
        var failures = new ArrayList<SQSBatchResponse.BatchItemFailure>();
        for (var message : event.getRecords()) {
            String topic = message.getAttributes().get("MessageGroupId");
            if (topic.equals("unreadable")) throw new IllegalStateException("unreadable");
            if (!failures.isEmpty() || (message.getBody().equals("flaky INSERT 3") && !stumbled.getAndSet(true))) {
                failures.add(new SQSBatchResponse.BatchItemFailure(message.getMessageId()));
                continue;
            }
            var change = AttributeValue.fromS(message.getBody().substring(topic.length() + 1));
            dynamo.updateItem(update -> update.tableName(table)
                    .key(Map.of("topic", AttributeValue.fromS(topic)))
                    .updateExpression("SET seen = list_append(if_not_exists(seen, :none), :change)")
                    .expressionAttributeValues(Map.of(
                            ":none",
                            AttributeValue.fromL(List.of()),
                            ":change",
                            AttributeValue.fromL(List.of(change)))));
        }
        return new SQSBatchResponse(failures);
    }
}
