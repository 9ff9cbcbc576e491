package dev.holdfast.sandbox.handlers;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.RequestHandler;
import com.amazonaws.services.lambda.runtime.events.APIGatewayV2HTTPEvent;
import java.time.Clock;
import java.util.Map;
import software.amazon.awssdk.awscore.exception.AwsServiceException;
import software.amazon.awssdk.services.dynamodb.model.AttributeValue;

/** Makes the AWS call that the path names, on the resource in the named variable, and reports how it went. */
public final class Calls implements RequestHandler<APIGatewayV2HTTPEvent, String> {
    private static final Map<String, AttributeValue> KEY =
            Map.of("topic", AttributeValue.fromS("calls"), "version", AttributeValue.fromN("1"));

    private final Clients clients;

    public Calls() {
        this(System.getenv(), Clock.systemUTC());
    }

    public Calls(Map<String, String> environment, Clock clock) {
        clients = new Clients(environment);
    }

    @Override
    public String handleRequest(APIGatewayV2HTTPEvent event, Context context) {
        String target = clients.environment().get(event.getPathParameters().get("target"));
        try {
            switch (event.getPathParameters().get("what")) {
                case "put" ->
                    clients.dynamo().putItem(put -> put.tableName(target).item(KEY));
                case "delete" ->
                    clients.dynamo()
                            .deleteItem(delete -> delete.tableName(target).key(KEY));
                case "scan" -> clients.dynamo().scan(scan -> scan.tableName(target));
                case "send" ->
                    clients.sqs()
                            .sendMessageBatch(batch -> batch.queueUrl(target)
                                    .entries(entry -> entry.id("1").messageBody("wake")));
                case "post" -> clients.connections().deleteConnection(delete -> delete.connectionId("abc="));
                default -> {
                    return clients.secrets()
                            .getSecretValue(get -> get.secretId(target))
                            .secretString();
                }
            }
            return "done";
        } catch (AwsServiceException e) {
            return e.awsErrorDetails().errorCode();
        }
    }
}
