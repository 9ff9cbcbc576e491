package dev.holdfast.payouts;

import dev.holdfast.runtime.ApiHandler;
import dev.holdfast.runtime.Wiring;
import java.time.Clock;
import java.util.List;
import java.util.Map;

/** Money at rest and money out. */
public final class PayoutsHandler extends ApiHandler {
    public PayoutsHandler() {
        this(System.getenv(), Clock.systemUTC());
    }

    public PayoutsHandler(Map<String, String> environment, Clock clock) {
        super(
                new Wiring(environment, clock),
                List.of(
                        DestinationRoutes::add,
                        EscrowRoutes::add,
                        PayoutRoutes::add,
                        InstructionRoutes::add,
                        FeeRoutes::add,
                        SweepRoutes::add,
                        FindingRoutes::add,
                        CustodyRoutes::add));
        rehearses(
                environment,
                PayoutsHandler::new,
                Map.of("POST /{id}/deliver", "", "POST /{id}/dispute", "{\"reason\":\"A rehearsal\"}"));
    }
}
