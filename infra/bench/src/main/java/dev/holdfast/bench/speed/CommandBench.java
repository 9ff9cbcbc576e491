package dev.holdfast.bench.speed;

import static java.util.Objects.requireNonNull;

import com.amazonaws.services.lambda.runtime.events.APIGatewayV2HTTPEvent;
import dev.holdfast.payouts.PayoutsHandler;
import dev.holdfast.runtime.priming.SampleOrder;
import dev.holdfast.runtime.priming.SilentContext;
import dev.holdfast.sandbox.SandboxOptions;
import dev.holdfast.servers.TempFolder;
import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import software.amazon.awssdk.services.dynamodb.model.AttributeValue;

/** Confirming delivery through its handler, turn by turn with the two raw calls that any such change needs. */
final class CommandBench {
    private static final int WARM_UP = 1500;
    private static final int MEASURED = 500;

    private CommandBench() {}

    static void measure(Figures figures) throws IOException {
        try (BenchSandbox bench = new BenchSandbox(SandboxOptions.temporary());
                TempFolder temp = TempFolder.create();
                IsolatedTables tables = new IsolatedTables(bench, temp.folder())) {
            PayoutsHandler handler = new PayoutsHandler(tables.environment("PayoutsFunction"), Clock.systemUTC());
            String secret = bench.sandbox.info().jwtSecret();
            Timings unseen = new Timings();
            Timings seen = new Timings();
            Timings floor = new Timings();
            for (int turn = 0; turn < WARM_UP + MEASURED; turn++) {
                if (turn == WARM_UP) Stream.of(unseen, seen, floor).forEach(Timings::clear);
                List<SampleOrder> orders = IntStream.range(3 * turn, 3 * turn + 3)
                        .mapToObj(IsolatedTables::order)
                        .toList();
                tables.store(orders);
                APIGatewayV2HTTPEvent first = orders.get(0).request("POST /{id}/deliver", "", secret);
                APIGatewayV2HTTPEvent second = orders.get(1).request("POST /{id}/deliver", "", secret);
                Map<String, AttributeValue> item =
                        new HashMap<>(orders.get(2).items().get(0));
                item.put("version", AttributeValue.fromN("4"));
                // A stranger's request is refused, but leaves the instance knowing which order the payment is in.
                handler.handleRequest(
                        new SampleOrder("", orders.get(1).paymentId(), "stranger", Instant.EPOCH)
                                .request("POST /{id}/deliver", "", secret),
                        new SilentContext());

                unseen.time(() -> IsolatedTables.require200(handler, first));
                seen.time(() -> IsolatedTables.require200(handler, second));
                floor.time(() -> queryAndPut(tables, item));
            }
            figures.put("commandRatio", seen.median() / floor.median());
            figures.put("commandRatioForUnseenPayment", unseen.median() / floor.median());
            figures.put("commandMillis", seen.median());
            figures.put("queryAndPutMillis", floor.median());
        }
    }

    private static void queryAndPut(IsolatedTables tables, Map<String, AttributeValue> item) {
        tables.dynamo.query(query -> query.tableName(tables.journal)
                .consistentRead(true)
                .keyConditionExpression("journal = :journal")
                .expressionAttributeValues(Map.of(":journal", requireNonNull(item.get("journal")))));
        tables.dynamo.putItem(
                put -> put.tableName(tables.journal).item(item).conditionExpression("attribute_not_exists(journal)"));
    }
}
