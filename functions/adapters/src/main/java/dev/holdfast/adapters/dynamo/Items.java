package dev.holdfast.adapters.dynamo;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.adapters.dynamo.Table.Range;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.services.dynamodb.DynamoDbClient;
import software.amazon.awssdk.services.dynamodb.model.AttributeValue;
import software.amazon.awssdk.services.dynamodb.model.ConditionalCheckFailedException;
import software.amazon.awssdk.services.dynamodb.model.WriteRequest;

/** A {@link Table}'s rows as they are stored, with writes that depend on what was read. All reads are consistent. */
public final class Items {
    private static final String DATA = "data";
    private static final String REVISION = "revision";
    private static final String MEMO = "memo";
    private static final int BATCH_LIMIT = 25;

    private final DynamoDbClient dynamo;
    private final String table;

    Items(DynamoDbClient dynamo, String table) {
        this.dynamo = dynamo;
        this.table = table;
    }

    /** A row. What it lacks, or has in the wrong type, reads as empty or zero. */
    public record Item(Map<String, AttributeValue> attributes) {
        public static Item of(Table.Key key, Object value, long revision) {
            Map<String, AttributeValue> attributes = keyAttributes(key);
            attributes.put(DATA, AttributeValue.fromS(StoredJson.write(value)));
            attributes.put(REVISION, AttributeValue.fromN(Long.toString(revision)));
            return new Item(attributes);
        }

        /** A memo is the writers' bookkeeping, and no part of the value. */
        public Item withMemo(String memo) {
            Map<String, AttributeValue> all = new HashMap<>(attributes);
            all.put(MEMO, AttributeValue.fromS(memo));
            return new Item(all);
        }

        public Table.Key key() {
            return new Table.Key(text("pk"), text("sk"));
        }

        public String memo() {
            return text(MEMO);
        }

        public long revision() {
            AttributeValue number = attributes.get(REVISION);
            return number == null || number.n() == null ? 0 : new BigDecimal(number.n()).longValue();
        }

        public <T> T value(Class<T> type) {
            return StoredJson.read(text(DATA), type);
        }

        /** Empty if the row holds something else. */
        public <T> Optional<T> valueIfReadable(Class<T> type) {
            try {
                return Optional.ofNullable(value(type));
            } catch (RuntimeException damaged) {
                return Optional.empty();
            }
        }

        private String text(String name) {
            AttributeValue value = attributes.get(name);
            return value == null ? "" : requireNonNullElse(value.s(), "");
        }
    }

    /** A row that does not exist is an item with nothing but its key, so that it can be replaced like any other. */
    public Item read(Table.Key key) {
        Map<String, AttributeValue> stored = dynamo.getItem(
                        get -> get.tableName(table).key(keyAttributes(key)).consistentRead(true))
                .item();
        return new Item(stored.isEmpty() ? keyAttributes(key) : stored);
    }

    /** Fetches further pages as the stream is consumed. */
    public Stream<Item> query(Range range) {
        return dynamo
                .queryPaginator(query -> query.tableName(table)
                        .consistentRead(true)
                        .keyConditionExpression("pk = :pk AND sk BETWEEN :from AND :to")
                        .expressionAttributeValues(Map.of(
                                ":pk", AttributeValue.fromS(range.partition()),
                                ":from", AttributeValue.fromS(range.from()),
                                ":to", AttributeValue.fromS(range.to())))
                        .scanIndexForward(!range.descending())
                        .limit(range.pageSize()))
                .items()
                .stream()
                .map(Item::new);
    }

    /** Reads the whole table, so it is for operator commands. */
    public Stream<Item> scan(String partitionPrefix) {
        return dynamo
                .scanPaginator(scan -> scan.tableName(table)
                        .consistentRead(true)
                        .filterExpression("begins_with(pk, :prefix)")
                        .expressionAttributeValues(Map.of(":prefix", AttributeValue.fromS(partitionPrefix))))
                .items()
                .stream()
                .map(Item::new);
    }

    /** Not atomic, but every item is written when it returns. */
    public void overwrite(List<Item> items) {
        for (int from = 0; from < items.size(); from += BATCH_LIMIT) {
            List<WriteRequest> writes = items.subList(from, Math.min(items.size(), from + BATCH_LIMIT)).stream()
                    .map(item -> WriteRequest.builder()
                            .putRequest(put -> put.item(item.attributes()))
                            .build())
                    .toList();
            dynamo.batchWriteItem(batch -> batch.requestItems(Map.of(table, writes)))
                    .unprocessedItems()
                    .getOrDefault(table, List.of())
                    .forEach(left -> dynamo.putItem(
                            put -> put.tableName(table).item(left.putRequest().item())));
        }
    }

    /** Writes unless the stored row has this revision or a later one. */
    public void putIfNewer(Item item) {
        put(item, Condition.olderThan(item.revision()));
    }

    public void deleteIfOlder(Table.Key key, long revision) {
        delete(key, Condition.olderThan(revision));
    }

    /** False if the row is no longer as it was {@code seen}. */
    public boolean replace(Item seen, Item next) {
        return put(next, Condition.still(seen));
    }

    public boolean deleteIfUnchanged(Item seen) {
        return delete(seen.key(), Condition.still(seen));
    }

    private record Condition(
            String expression,
            Map<String, String> names,
            @Nullable Map<String, AttributeValue> values) {
        static Condition olderThan(long revision) {
            return new Condition(
                    "attribute_not_exists(#revision) OR #revision < :revision",
                    Map.of("#revision", REVISION),
                    Map.of(":revision", AttributeValue.fromN(Long.toString(revision))));
        }

        static Condition still(Item seen) {
            List<String> terms = new ArrayList<>();
            Map<String, String> names = new HashMap<>();
            Map<String, AttributeValue> values = new HashMap<>();
            for (String name : List.of(REVISION, MEMO)) {
                AttributeValue value = seen.attributes().get(name);
                names.put("#" + name, name);
                if (value != null) values.put(":" + name, value);
                terms.add(value == null ? "attribute_not_exists(#" + name + ")" : "#" + name + " = :" + name);
            }
            return new Condition(String.join(" AND ", terms), names, values.isEmpty() ? null : values);
        }
    }

    private boolean put(Item item, Condition condition) {
        return passes(() -> dynamo.putItem(put -> put.tableName(table)
                .item(item.attributes())
                .conditionExpression(condition.expression())
                .expressionAttributeNames(condition.names())
                .expressionAttributeValues(condition.values())));
    }

    private boolean delete(Table.Key key, Condition condition) {
        return passes(() -> dynamo.deleteItem(delete -> delete.tableName(table)
                .key(keyAttributes(key))
                .conditionExpression(condition.expression())
                .expressionAttributeNames(condition.names())
                .expressionAttributeValues(condition.values())));
    }

    private static boolean passes(Runnable conditionalWrite) {
        try {
            conditionalWrite.run();
            return true;
        } catch (ConditionalCheckFailedException refused) {
            return false;
        }
    }

    private static Map<String, AttributeValue> keyAttributes(Table.Key key) {
        return new HashMap<>(
                Map.of("pk", AttributeValue.fromS(key.partition()), "sk", AttributeValue.fromS(key.sort())));
    }
}
