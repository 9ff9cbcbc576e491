package dev.holdfast.intents;

import dev.holdfast.runtime.ApiHandler;
import dev.holdfast.runtime.Wiring;
import java.time.Clock;
import java.util.List;
import java.util.Map;

/** Money in. */
public final class IntentsHandler extends ApiHandler {
    public IntentsHandler() {
        this(System.getenv(), Clock.systemUTC());
    }

    public IntentsHandler(Map<String, String> environment, Clock clock) {
        super(
                new Wiring(environment, clock),
                List.of(
                        OrderRoutes::add,
                        IntentRoutes::add,
                        HintRoutes::add,
                        DirectRoutes::add,
                        MaintenanceRoutes::add));
        rehearses(
                environment,
                IntentsHandler::new,
                Map.of(
                        "POST /intents",
                        "{\"purchaseRequestId\":\"rehearsal\",\"sellerOfferId\":\"offer\",\"provider\":\"amn.scanner\"}",
                        "PUT /{id}",
                        "{\"metadata\":{\"note\":1}}"));
    }
}
