package dev.holdfast.bench.speed;

import com.amazonaws.services.lambda.runtime.events.APIGatewayV2HTTPEvent;
import com.amazonaws.services.lambda.runtime.events.APIGatewayV2HTTPResponse;
import dev.holdfast.bench.Operator;
import dev.holdfast.core.domain.journal.Sha256;
import dev.holdfast.runtime.ApiHandler;
import dev.holdfast.runtime.config.AwsClients;
import dev.holdfast.runtime.config.Environment;
import dev.holdfast.runtime.priming.SampleOrder;
import dev.holdfast.runtime.priming.SilentContext;
import dev.holdfast.sandbox.SandboxInfo;
import dev.holdfast.servers.Dynalite;
import dev.holdfast.servers.EmptyTables;
import dev.holdfast.store.dynamo.Storage;
import dev.holdfast.store.dynamo.Table;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import software.amazon.awssdk.services.dynamodb.DynamoDbClient;
import software.amazon.awssdk.services.dynamodb.model.WriteRequest;

/** Empty copies of a sandbox's tables on a dynalite of their own, where no stream sets consumers going beside the timing. */
final class IsolatedTables implements AutoCloseable {
    private static final int BATCH = 25;

    final DynamoDbClient dynamo;
    final Storage storage;
    final String journal;
    private final Dynalite server;
    private final BenchSandbox bench;

    IsolatedTables(BenchSandbox bench, Path folder) {
        this.bench = bench;
        this.server = Dynalite.start(folder);
        this.dynamo = new AwsClients(new Environment(environment("IntentsFunction"))).dynamo();
        SandboxInfo info = bench.sandbox.info();
        this.journal = Operator.table(info, "JournalTable");
        String keys = Operator.table(info, "KeysTable");
        String views = Operator.table(info, "ViewsTable");
        EmptyTables.createJournal(dynamo, journal);
        EmptyTables.createRows(dynamo, keys);
        EmptyTables.createRows(dynamo, views);
        this.storage = Storage.on(dynamo, journal, keys, views, Clock.systemUTC());
    }

    /** The function's own, with these tables in place of the sandbox's. */
    Map<String, String> environment(String function) {
        return bench.function(function)
                .withVariable("AWS_ENDPOINT_URL_DYNAMODB", server.url().toString())
                .environment();
    }

    static SampleOrder order(int number) {
        String id = Sha256.ofFields(Integer.toString(number)).substring(0, 24);
        return new SampleOrder(
                "order-" + number,
                id,
                "buyer-" + number % 500,
                Instant.parse("2026-01-01T00:00:00Z").plusSeconds(number));
    }

    /** Stores funded orders, with the row that finds each by its payment's id. */
    void store(List<SampleOrder> orders) {
        List<WriteRequest> puts = orders.stream()
                .flatMap(order -> order.items().stream())
                .map(item ->
                        WriteRequest.builder().putRequest(put -> put.item(item)).build())
                .toList();
        for (int from = 0; from < puts.size(); from += BATCH) {
            List<WriteRequest> batch = puts.subList(from, Math.min(puts.size(), from + BATCH));
            dynamo.batchWriteItem(write -> write.requestItems(Map.of(journal, batch)));
        }
        storage.keysTable()
                .putAll(orders.stream()
                        .map(order -> Table.Row.of(Table.Key.of("id#" + order.paymentId()), order.id()))
                        .toList());
    }

    static void require200(ApiHandler handler, APIGatewayV2HTTPEvent request) {
        APIGatewayV2HTTPResponse response = handler.handleRequest(request, new SilentContext());
        if (response.getStatusCode() != 200)
            throw new IllegalStateException(request.getRouteKey() + " answered " + response.getBody());
    }

    @Override
    public void close() {
        server.close();
    }
}
