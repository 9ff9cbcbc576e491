package dev.holdfast.store.dynamo;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.core.domain.Refusal;
import java.math.BigDecimal;
import java.time.Instant;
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

/** A table of records under a partition and a sort key, each stored as JSON. All reads are consistent. */
public final class Table {
    private static final String DATA = "data";
    private static final String REVISION = "revision";
    private static final String MEMO = "memo";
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

        public static Range beginningWith(String partition, String prefix) {
            return between(partition, prefix, prefix + LAST);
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

    /** A row. What it lacks, or has in the wrong type, reads as empty or zero. */
    public record Row(Map<String, AttributeValue> attributes) {
        public static Row of(Key key, Object value) {
            return new Row(key.attributes()).with(DATA, AttributeValue.fromS(StoredJson.write(value)));
        }

        public static Row of(Key key, Object value, long revision) {
            return of(key, value).withRevision(revision);
        }

        /** DynamoDB deletes it some time after {@code dropAfter}, days at worst, so readers compare times themselves. */
        public static Row expiring(Key key, Object value, Instant dropAfter) {
            return of(key, value).with("ttl", AttributeValue.fromN(Long.toString(dropAfter.getEpochSecond())));
        }

        public Row withRevision(long revision) {
            return with(REVISION, AttributeValue.fromN(Long.toString(revision)));
        }

        /** A memo is the writers' bookkeeping, and no part of the value. */
        public Row withMemo(String memo) {
            return with(MEMO, AttributeValue.fromS(memo));
        }

        private Row with(String name, AttributeValue value) {
            Map<String, AttributeValue> all = new HashMap<>(attributes);
            all.put(name, value);
            return new Row(all);
        }

        public Key key() {
            return new Key(text("pk"), text("sk"));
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

    public <T> Optional<T> get(Key key, Class<T> type) {
        return find(key).map(row -> row.value(type));
    }

    /** A row that does not exist has nothing but its key, so that it can be replaced like any other. */
    public Row read(Key key) {
        return find(key).orElseGet(() -> new Row(key.attributes()));
    }

    private Optional<Row> find(Key key) {
        Map<String, AttributeValue> stored = dynamo.getItem(
                        get -> get.tableName(name).key(key.attributes()).consistentRead(true))
                .item();
        return stored.isEmpty() ? Optional.empty() : Optional.of(new Row(stored));
    }

    public <T> Stream<T> query(Range range, Class<T> type) {
        return query(range).map(row -> row.value(type));
    }

    /** Fetches pages as the stream is consumed. */
    public Stream<Row> query(Range range) {
        return dynamo
                .queryPaginator(query -> query.tableName(name)
                        .consistentRead(true)
                        .keyConditionExpression("pk = :pk AND sk BETWEEN :from AND :to")
                        .expressionAttributeValues(Map.of(
                                ":pk", AttributeValue.fromS(range.partition()),
                                ":from", AttributeValue.fromS(range.from()),
                                ":to", AttributeValue.fromS(range.to())))
                        .scanIndexForward(!range.descending())
                        .limit(range.pageSize()))
                .stream()
                .flatMap(page -> page.items().stream())
                .map(Row::new);
    }

    /** Reads the whole table, so it is for operator commands. */
    public Stream<Row> scan(String partitionPrefix) {
        return dynamo
                .scanPaginator(scan -> scan.tableName(name)
                        .consistentRead(true)
                        .filterExpression("begins_with(pk, :prefix)")
                        .expressionAttributeValues(Map.of(":prefix", AttributeValue.fromS(partitionPrefix))))
                .items()
                .stream()
                .map(Row::new);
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
            dynamo.batchWriteItem(batch -> batch.requestItems(Map.of(name, writes)))
                    .unprocessedItems()
                    .getOrDefault(name, List.of())
                    .forEach(left -> put(new Row(left.putRequest().item())));
        }
    }

    public boolean putIfAbsent(Row row) {
        return put(row, new Condition("attribute_not_exists(pk)", null, null));
    }

    /** Returns the row's value afterwards: the given one, or the one that was there first. */
    public <T> T claim(Row row, Class<T> type) {
        if (putIfAbsent(row)) return row.value(type);
        return get(row.key(), type)
                .orElseThrow(() -> Refusal.tryAgain("busy", "A key expired while it was being claimed; try again"));
    }

    /** Writes unless the stored row has this revision or a later one. */
    public boolean putIfNewer(Row row) {
        return put(row, Condition.olderThan(row.revision()));
    }

    public void delete(Key key) {
        dynamo.deleteItem(delete -> delete.tableName(name).key(key.attributes()));
    }

    public void deleteIfOlder(Key key, long revision) {
        delete(key, Condition.olderThan(revision));
    }

    /** False if the row is no longer as it was {@code seen}. */
    public boolean replace(Row seen, Row next) {
        return put(next, Condition.still(seen));
    }

    public boolean deleteIfUnchanged(Row seen) {
        return delete(seen.key(), Condition.still(seen));
    }

    private record Condition(
            String expression,
            @Nullable Map<String, String> names,
            @Nullable Map<String, AttributeValue> values) {
        static Condition olderThan(long revision) {
            return new Condition(
                    "attribute_not_exists(#revision) OR #revision < :revision",
                    Map.of("#revision", REVISION),
                    Map.of(":revision", AttributeValue.fromN(Long.toString(revision))));
        }

        static Condition still(Row seen) {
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

    private boolean put(Row row, Condition condition) {
        return passes(() -> dynamo.putItem(put -> put.tableName(name)
                .item(row.attributes())
                .conditionExpression(condition.expression())
                .expressionAttributeNames(condition.names())
                .expressionAttributeValues(condition.values())));
    }

    private boolean delete(Key key, Condition condition) {
        return passes(() -> dynamo.deleteItem(delete -> delete.tableName(name)
                .key(key.attributes())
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
}
