package dev.holdfast.adapters.dynamo;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.domain.journal.Commit;
import dev.holdfast.core.domain.journal.History;
import dev.holdfast.core.port.store.Journal;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import software.amazon.awssdk.services.dynamodb.DynamoDbClient;
import software.amazon.awssdk.services.dynamodb.model.AttributeValue;
import software.amazon.awssdk.services.dynamodb.model.ConditionalCheckFailedException;

/** The Journal table. The only write that it ever makes is a put of an item that does not exist. */
final class DynamoJournal<F> implements Journal<F> {
    private static final Map<String, String> JOURNAL_NAME = Map.of("#journal", JournalItems.JOURNAL);

    private final DynamoDbClient dynamo;
    private final String table;
    private final JournalItems<F> items;
    private final Predicate<String> isOurs;

    DynamoJournal(DynamoDbClient dynamo, String table, Class<F> factType, Predicate<String> isOurs) {
        this.dynamo = dynamo;
        this.table = table;
        this.items = new JournalItems<>(factType);
        this.isOurs = isOurs;
    }

    @Override
    public History<F> read(String journal) {
        return items.toHistory(
                journal,
                dynamo.queryPaginator(query -> query.tableName(table)
                                .consistentRead(true)
                                .keyConditionExpression("#journal = :journal")
                                .expressionAttributeNames(JOURNAL_NAME)
                                .expressionAttributeValues(Map.of(":journal", AttributeValue.fromS(journal))))
                        .items());
    }

    @Override
    public boolean append(Commit<F> commit) {
        try {
            dynamo.putItem(put -> put.tableName(table)
                    .item(items.toItem(commit))
                    .conditionExpression("attribute_not_exists(#journal)")
                    .expressionAttributeNames(JOURNAL_NAME));
            return true;
        } catch (ConditionalCheckFailedException taken) {
            return false;
        }
    }

    /** Looks at every item, not just first ones, so that a journal that has lost its beginning is still found. */
    @Override
    public Stream<String> names() {
        return dynamo
                .scanPaginator(scan -> scan.tableName(table)
                        .consistentRead(true)
                        .projectionExpression("#journal")
                        .expressionAttributeNames(JOURNAL_NAME))
                .items()
                .stream()
                .map(item -> requireNonNull(item.get(JournalItems.JOURNAL)).s())
                .filter(isOurs)
                .distinct();
    }
}
