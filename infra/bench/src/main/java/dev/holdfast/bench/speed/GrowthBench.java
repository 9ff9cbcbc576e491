package dev.holdfast.bench.speed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.amazonaws.services.lambda.runtime.events.APIGatewayV2HTTPEvent;
import dev.holdfast.api.json.Json;
import dev.holdfast.bench.Threads;
import dev.holdfast.core.domain.journal.History;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.intents.IntentsHandler;
import dev.holdfast.records.RecordsHandler;
import dev.holdfast.runtime.priming.SampleOrder;
import dev.holdfast.runtime.priming.SilentContext;
import dev.holdfast.sandbox.SandboxOptions;
import dev.holdfast.servers.TempFolder;
import dev.holdfast.store.dynamo.JournalItems;
import dev.holdfast.store.dynamo.Table;
import dev.holdfast.store.views.Projector;
import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The same requests against two stores, one ten times the other, turn by turn so that the machine's moods cancel out. */
final class GrowthBench {
    private static final int CHUNK = 500;
    private static final int WARM_UP = 300;
    private static final int MEASURED = 300;

    private final IsolatedTables tables;
    private final int orders;
    private final String secret;
    private final IntentsHandler intents;
    private final RecordsHandler records;
    private final Map<String, Timings> timings =
            new TreeMap<>(Map.of("Intent", new Timings(), "Read", new Timings(), "List", new Timings()));

    private GrowthBench(BenchSandbox bench, IsolatedTables tables, int orders) {
        this.tables = tables;
        this.orders = orders;
        this.secret = bench.sandbox.info().jwtSecret();
        this.intents = new IntentsHandler(tables.environment("IntentsFunction"), Clock.systemUTC());
        this.records = new RecordsHandler(tables.environment("RecordsFunction"), Clock.systemUTC());
    }

    static void measure(Figures figures, int scale, Consumer<String> progress) throws IOException {
        try (BenchSandbox bench = new BenchSandbox(SandboxOptions.temporary());
                TempFolder temp = TempFolder.create();
                IsolatedTables few = new IsolatedTables(bench, temp.folder().resolve("few"));
                IsolatedTables many = new IsolatedTables(bench, temp.folder().resolve("many"))) {
            List<GrowthBench> stores =
                    List.of(new GrowthBench(bench, few, scale), new GrowthBench(bench, many, 10 * scale));
            stores.forEach(store -> store.fill(progress));
            Random random = new Random(1);
            for (int turn = 0; turn < WARM_UP + MEASURED; turn++) {
                for (GrowthBench store : stores) {
                    if (turn == WARM_UP) store.timings.values().forEach(Timings::clear);
                    store.ask(turn, random);
                }
            }
            double worst = 0;
            for (String kind : stores.get(0).timings.keySet()) {
                double ratio = stores.get(1).timed(kind).median()
                        / stores.get(0).timed(kind).median();
                figures.put("growthRatio" + kind, ratio);
                worst = Math.max(worst, ratio);
            }
            figures.put("growthRatio", worst);
            figures.put("growthStoredOrders", 10.0 * scale);
        }
    }

    private void fill(Consumer<String> progress) {
        progress.accept("Storing " + orders + " orders");
        List<Integer> chunks = IntStream.iterate(0, from -> from < orders, from -> from + CHUNK)
                .boxed()
                .toList();
        Threads.forEach(chunks, 2, from -> {
            List<SampleOrder> chunk = IntStream.range(from, Math.min(orders, from + CHUNK))
                    .mapToObj(IsolatedTables::order)
                    .toList();
            tables.store(chunk);
            // Every list, queue and search row. The tallies are left out, since no timed request reads them.
            tables.storage
                    .viewsTable()
                    .putAll(chunk.stream().flatMap(GrowthBench::viewRows).toList());
        });
    }

    private static Stream<Table.Row> viewRows(SampleOrder order) {
        History<OrderFact> history =
                new JournalItems<>(OrderFact.class).toHistory(order.id().journal(), order.items());
        return Projector.rowsOf(order.id(), history).stream();
    }

    private void ask(int turn, Random random) {
        SampleOrder order = IsolatedTables.order(random.nextInt(orders));
        APIGatewayV2HTTPEvent intent = order.request(
                "POST /intents",
                "{\"purchaseRequestId\":\"template-checkout-" + turn
                        + "\",\"sellerOfferId\":\"offer\",\"sellerId\":\"seller\",\"amount\":5}",
                secret);
        APIGatewayV2HTTPEvent read = order.request("GET /{id}", "", secret);
        // The seller has every order, so theirs is the longest list there is.
        APIGatewayV2HTTPEvent list =
                new SampleOrder("", order.paymentId(), "seller", Instant.EPOCH).request("GET /", "", secret);
        list.setQueryStringParameters(Map.of("limit", "20"));
        timed("Intent").time(() -> IsolatedTables.require200(intents, intent));
        timed("Read").time(() -> IsolatedTables.require200(records, read));
        timed("List").time(() -> IsolatedTables.require200(records, list));
        if (turn == 0
                && Json.parse(records.handleRequest(list, new SilentContext())
                                        .getBody()
                                        .getBytes(UTF_8))
                                .findValues("paymentRef")
                                .size()
                        < 20) throw new IllegalStateException("The timed list is not a full page");
    }

    private Timings timed(String kind) {
        return requireNonNull(timings.get(kind));
    }
}
