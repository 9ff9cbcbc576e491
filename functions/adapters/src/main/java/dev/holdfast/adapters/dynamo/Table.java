package dev.holdfast.adapters.dynamo;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.domain.Refusal;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.services.dynamodb.DynamoDbClient;
import software.amazon.awssdk.services.dynamodb.model.AttributeValue;
import software.amazon.awssdk.services.dynamodb.model.ConditionalCheckFailedException;
import software.amazon.awssdk.services.dynamodb.model.PutItemRequest;
import software.amazon.awssdk.services.dynamodb.model.QueryRequest;
import software.amazon.awssdk.services.dynamodb.model.WriteRequest;

/** A table of records under a partition and a sort key, each stored as JSON. All reads are consistent. */
public final class Table {
    private static final String DATA = "data";
    private static final String REVISION = "revision";
    private static final Map<String, String> REVISION_NAME = Map.of("#revision", REVISION);
    private static final int BATCH_LIMIT = 25;

    private final DynamoDbClient dynamo;
    private final String name;

    public Table(DynamoDbClient dynamo, String name) {
        this.dynamo = dynamo;
        this.name = name;
    }

    /** A row's key. */
    public record Key(String partition, String sort) {
        /** For a partition of one row. */
        public static Key of(String partition) {
            return new Key(partition, "-");
        }

        /** A time as text that sorts like it. */
        public static String sortable(Instant time) {
            return "%015d".formatted(time.toEpochMilli());
        }

        private Map<String, AttributeValue> attributes() {
            return Map.of("pk", AttributeValue.fromS(partition), "sk", AttributeValue.fromS(sort));
        }
    }

    /** DynamoDB deletes a row some time after {@code dropAfter}, days at worst, so readers compare times themselves. */
    public record Row(Key key, Object value, @Nullable Instant dropAfter) {
        public static Row of(Key key, Object value) {
            return new Row(key, value, null);
        }

        private Map<String, AttributeValue> attributes() {
            Map<String, AttributeValue> item = new HashMap<>(key.attributes());
            item.put(DATA, AttributeValue.fromS(StoredJson.write(value)));
            if (dropAfter != null) item.put("ttl", AttributeValue.fromN(Long.toString(dropAfter.getEpochSecond())));
            return item;
        }
    }

    /** The sort keys of one partition from {@code from} to {@code to}, both included. */
    public record Range(
            String partition,
            String from,
            String to,
            boolean descending,
            @Nullable Integer pageSize) {
        /** Sorts after any text that a sort key of ours continues with. */
        public static final String LAST = "\uffff";

        public static Range all(String partition) {
            return between(partition, " ", LAST);
        }

        public static Range between(String partition, String from, String to) {
            return new Range(partition, from, to, false, null);
        }

        public Range newestFirst() {
            return new Range(partition, from, to, true, pageSize);
        }

        /** For a caller that will stop early, so that DynamoDB does too. */
        public Range inPagesOf(int rows) {
            return new Range(partition, from, to, descending, rows);
        }
    }

    /** The same table, for callers that keep bookkeeping beside their values or must cope with damaged rows. */
    public Items items() {
        return new Items(dynamo, name);
    }

    public <T> Optional<T> get(Key key, Class<T> type) {
        Map<String, AttributeValue> item = dynamo.getItem(
                        get -> get.tableName(name).key(key.attributes()).consistentRead(true))
                .item();
        return item.isEmpty() ? Optional.empty() : Optional.of(value(item, type));
    }

    /** Fetches further pages as the stream is consumed. */
    public <T> Stream<T> query(Range range, Class<T> type) {
        QueryRequest query = QueryRequest.builder()
                .tableName(name)
                .consistentRead(true)
                .keyConditionExpression("pk = :pk AND sk BETWEEN :from AND :to")
                .expressionAttributeValues(Map.of(
                        ":pk",
                        AttributeValue.fromS(range.partition()),
                        ":from",
                        AttributeValue.fromS(range.from()),
                        ":to",
                        AttributeValue.fromS(range.to())))
                .scanIndexForward(!range.descending())
                .limit(range.pageSize())
                .build();
        return dynamo.queryPaginator(query).stream()
                .flatMap(page -> page.items().stream())
                .map(item -> value(item, type));
    }

    public void put(Row row) {
        dynamo.putItem(put -> put.tableName(name).item(row.attributes()));
    }

    /** Not atomic, but every row is written when it returns. */
    public void putAll(List<Row> rows) {
        for (int from = 0; from < rows.size(); from += BATCH_LIMIT) {
            List<WriteRequest> writes = rows.subList(from, Math.min(rows.size(), from + BATCH_LIMIT)).stream()
                    .map(row -> WriteRequest.builder()
                            .putRequest(put -> put.item(row.attributes()))
                            .build())
                    .toList();
            // Single puts get the SDK's back-off, which the leftovers of a throttled batch do not.
            for (WriteRequest left : dynamo.batchWriteItem(batch -> batch.requestItems(Map.of(name, writes)))
                    .unprocessedItems()
                    .getOrDefault(name, List.of())) {
                dynamo.putItem(put -> put.tableName(name).item(left.putRequest().item()));
            }
        }
    }

    public boolean putIfAbsent(Row row) {
        return putIf(PutItemRequest.builder().item(row.attributes()).conditionExpression("attribute_not_exists(pk)"));
    }

    /** Returns the row's value afterwards: the given one, or the one that was there first. */
    public <T> T claim(Row row, Class<T> type) {
        if (putIfAbsent(row)) return type.cast(row.value());
        return get(row.key(), type)
                .orElseThrow(() -> Refusal.tryAgain("busy", "A key expired while it was being claimed; try again"));
    }

    /** Writes unless the stored row has this revision or a later one. */
    public boolean putIfNewer(Row row, long revision) {
        Map<String, AttributeValue> item = row.attributes();
        AttributeValue number = AttributeValue.fromN(Long.toString(revision));
        item.put(REVISION, number);
        return putIf(PutItemRequest.builder()
                .item(item)
                .conditionExpression("attribute_not_exists(#revision) OR #revision < :revision")
                .expressionAttributeNames(REVISION_NAME)
                .expressionAttributeValues(Map.of(":revision", number)));
    }

    public void delete(Key key) {
        dynamo.deleteItem(delete -> delete.tableName(name).key(key.attributes()));
    }

    private boolean putIf(PutItemRequest.Builder put) {
        try {
            dynamo.putItem(put.tableName(name).build());
            return true;
        } catch (ConditionalCheckFailedException refused) {
            return false;
        }
    }

    private static <T> T value(Map<String, AttributeValue> item, Class<T> type) {
        return StoredJson.read(requireNonNull(item.get(DATA)).s(), type);
    }
}
