package dev.holdfast.adapters.inbox;

import static java.util.Objects.requireNonNull;

import dev.holdfast.adapters.config.AwsClients;
import dev.holdfast.adapters.config.Environment;
import dev.holdfast.core.domain.order.Provider;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import software.amazon.awssdk.core.SdkBytes;
import software.amazon.awssdk.services.dynamodb.model.AttributeValue;
import software.amazon.awssdk.services.dynamodb.model.ConditionalCheckFailedException;

/** Stores deliveries and queues them. It uses no JSON library, because it runs while a provider's clock is ticking. */
public final class Inbox {
    static final Duration RETENTION = Duration.ofDays(90);

    private final AwsClients aws;
    private final Environment environment;

    public Inbox(AwsClients aws, Environment environment) {
        this.aws = aws;
        this.environment = environment;
    }

    /** One DynamoDB call and one SQS call. A repeat keeps the first copy and is queued again, in case that was lost. */
    public void accept(Delivery delivery) {
        Map<String, AttributeValue> item = new HashMap<>(key(delivery.id()));
        item.put("provider", AttributeValue.fromS(delivery.provider().name()));
        if (delivery.providersId() != null) item.put("providersId", AttributeValue.fromS(delivery.providersId()));
        item.put("retryCount", AttributeValue.fromN(Integer.toString(delivery.retryCount())));
        item.put("test", AttributeValue.fromBool(delivery.test()));
        item.put("payload", AttributeValue.fromB(SdkBytes.fromByteArray(delivery.bytes())));
        item.put(
                "receivedAt",
                AttributeValue.fromN(Long.toString(delivery.receivedAt().toEpochMilli())));
        item.put(
                "ttl",
                AttributeValue.fromN(
                        Long.toString(delivery.receivedAt().plus(RETENTION).getEpochSecond())));
        try {
            aws.dynamo()
                    .putItem(put -> put.tableName(table()).item(item).conditionExpression("attribute_not_exists(pk)"));
        } catch (ConditionalCheckFailedException storedBefore) {
            // Queued below all the same.
        }
        queue(delivery.id());
    }

    public void queue(String id) {
        aws.sqs()
                .sendMessage(message -> message.queueUrl(environment.required("INBOX_QUEUE_URL"))
                        .messageBody(id));
    }

    public Optional<Delivery> find(String id) {
        Map<String, AttributeValue> item = aws.dynamo()
                .getItem(get -> get.tableName(table()).key(key(id)).consistentRead(true))
                .item();
        if (item.isEmpty()) return Optional.empty();
        Function<String, AttributeValue> field = name -> requireNonNull(item.get(name));
        return Optional.of(new Delivery(
                Provider.valueOf(field.apply("provider").s()),
                Optional.ofNullable(item.get("providersId"))
                        .map(AttributeValue::s)
                        .orElse(null),
                Integer.parseInt(field.apply("retryCount").n()),
                field.apply("test").bool(),
                field.apply("payload").b().asByteBuffer(),
                Instant.ofEpochMilli(Long.parseLong(field.apply("receivedAt").n()))));
    }

    private String table() {
        return environment.required("KEYS_TABLE");
    }

    private static Map<String, AttributeValue> key(String id) {
        return Map.of("pk", AttributeValue.fromS("delivery#" + id), "sk", AttributeValue.fromS("-"));
    }
}
