package dev.holdfast.records;

import dev.holdfast.runtime.ApiHandler;
import dev.holdfast.runtime.Wiring;
import java.time.Clock;
import java.util.List;
import java.util.Map;

/** Reads. It also gets every request that matches no route, and answers those in the API's own error shape. */
public final class RecordsHandler extends ApiHandler {
    public RecordsHandler() {
        this(System.getenv(), Clock.systemUTC());
    }

    public RecordsHandler(Map<String, String> environment, Clock clock) {
        super(
                new Wiring(environment, clock),
                List.of(
                        PaymentRoutes::add,
                        StatusRoutes::add,
                        ListRoutes::add,
                        StatsRoutes::add,
                        ExportRoutes::add,
                        SearchRoutes::add,
                        DebugRoutes::add,
                        ReviewRoutes::add,
                        ProviderRoutes::add,
                        WidgetRoutes::add));
        rehearses(
                environment,
                RecordsHandler::new,
                Map.of("GET /{id}", "", "GET /{id}/funds", "", "GET /{id}/ledger", ""));
    }
}
