package dev.holdfast.e2e;

import dev.holdfast.core.domain.journal.Commit;
import dev.holdfast.core.domain.journal.History;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.port.store.Journal;
import dev.holdfast.servers.EmptyTables;
import dev.holdfast.store.dynamo.Storage;
import dev.holdfast.store.dynamo.Table;
import dev.holdfast.store.views.Projector;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import software.amazon.awssdk.core.SdkRequest;
import software.amazon.awssdk.core.interceptor.Context;
import software.amazon.awssdk.core.interceptor.ExecutionAttributes;
import software.amazon.awssdk.core.interceptor.ExecutionInterceptor;
import software.amazon.awssdk.services.dynamodb.DynamoDbClient;
import software.amazon.awssdk.services.dynamodb.model.ConditionalCheckFailedException;
import software.amazon.awssdk.services.dynamodb.model.ConsumedCapacity;
import software.amazon.awssdk.services.dynamodb.model.DeleteItemRequest;
import software.amazon.awssdk.services.dynamodb.model.PutItemRequest;
import software.amazon.awssdk.services.dynamodb.model.QueryResponse;
import software.amazon.awssdk.services.dynamodb.model.ReturnConsumedCapacity;

/** An empty Views table of its own on the sandbox's dynalite, and journals that grow when a test says so. */
final class ViewsRig implements Journal<OrderFact>, ExecutionInterceptor, AutoCloseable {
    final Storage storage;
    final AtomicLong writeUnits = new AtomicLong();
    final AtomicLong rowsRead = new AtomicLong();
    volatile Runnable beforeWrite = () -> {};

    private final String table = Market.freshId("Views");
    private final DynamoDbClient dynamo;
    private final Map<String, History<OrderFact>> journals = new ConcurrentHashMap<>();

    ViewsRig(Market market) {
        dynamo = market.dynamoBuilder()
                .overrideConfiguration(settings -> settings.addExecutionInterceptor(this))
                .build();
        EmptyTables.createRows(dynamo, table);
        Storage real = market.storage();
        storage = new Storage(this, real.sellers(), real.keys(), real.keysTable(), new Table(dynamo, table));
    }

    /** Lets the order's journal be the first {@code version} commits of a story. */
    void show(OrderId order, History<OrderFact> story, long version) {
        journals.put(order.journal(), new History<>(story.commits().subList(0, (int) version), story.hashOf(version)));
    }

    void catchUp(OrderId order) {
        new Projector(storage).catchUp(order);
    }

    Map<String, String> rows() {
        return rowsOf(dynamo, table);
    }

    /** Each view row's value by its key. Revisions and memos tell who wrote when, and are left out. */
    static Map<String, String> rowsOf(DynamoDbClient dynamo, String table) {
        return dynamo.scanPaginator(scan -> scan.tableName(table)).items().stream()
                .filter(item -> item.get("pk").s().startsWith("view#"))
                .collect(Collectors.toMap(
                        item -> item.get("pk").s() + " " + item.get("sk").s(),
                        item -> item.get("data").s()));
    }

    @Override
    public History<OrderFact> read(String journal) {
        return journals.getOrDefault(journal, new History<>(List.of(), History.NO_HASH));
    }

    @Override
    public boolean append(Commit<OrderFact> commit) {
        throw new AssertionError("The views must not write to a journal");
    }

    @Override
    public Stream<String> names() {
        return List.copyOf(journals.keySet()).stream();
    }

    @Override
    public SdkRequest modifyRequest(Context.ModifyRequest context, ExecutionAttributes attributes) {
        if (context.request() instanceof PutItemRequest put) {
            beforeWrite.run();
            return put.toBuilder()
                    .returnConsumedCapacity(ReturnConsumedCapacity.TOTAL)
                    .build();
        }
        if (context.request() instanceof DeleteItemRequest delete) {
            beforeWrite.run();
            return delete.toBuilder()
                    .returnConsumedCapacity(ReturnConsumedCapacity.TOTAL)
                    .build();
        }
        return context.request();
    }

    @Override
    public void afterExecution(Context.AfterExecution context, ExecutionAttributes attributes) {
        if (context.response() instanceof QueryResponse query) rowsRead.addAndGet(query.scannedCount());
        context.response()
                .getValueForField("ConsumedCapacity", Object.class)
                .filter(ConsumedCapacity.class::isInstance)
                .ifPresent(used -> writeUnits.addAndGet(
                        ((ConsumedCapacity) used).capacityUnits().longValue()));
    }

    /** A write that fails its condition is charged too. */
    @Override
    public void onExecutionFailure(Context.FailedExecution context, ExecutionAttributes attributes) {
        if (context.exception() instanceof ConditionalCheckFailedException) writeUnits.incrementAndGet();
    }

    @Override
    public void close() {
        dynamo.deleteTable(delete -> delete.tableName(table));
        dynamo.close();
    }
}
