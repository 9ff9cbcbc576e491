package dev.holdfast.bench;

import static java.util.Objects.requireNonNull;

import dev.holdfast.runtime.config.AwsClients;
import dev.holdfast.runtime.config.Environment;
import dev.holdfast.sandbox.SandboxInfo;
import dev.holdfast.store.dynamo.Storage;
import java.time.Clock;
import java.util.Map;
import software.amazon.awssdk.services.dynamodb.DynamoDbClient;

/** A sandbox's tables, as an operator reaches them. */
public final class Operator {
    private Operator() {}

    public static DynamoDbClient dynamo(SandboxInfo sandbox) {
        return new AwsClients(new Environment(Map.of(
                        "AWS_ENDPOINT_URL_DYNAMODB",
                        sandbox.dynamoUrl(),
                        "AWS_REGION",
                        sandbox.region(),
                        "AWS_ACCESS_KEY_ID",
                        "operator",
                        "AWS_SECRET_ACCESS_KEY",
                        "operator")))
                .dynamo();
    }

    public static Storage storage(SandboxInfo sandbox) {
        return Storage.on(
                dynamo(sandbox),
                table(sandbox, "JournalTable"),
                table(sandbox, "KeysTable"),
                table(sandbox, "ViewsTable"),
                Clock.systemUTC());
    }

    public static String table(SandboxInfo sandbox, String logicalId) {
        return requireNonNull(sandbox.tables().get(logicalId));
    }
}
