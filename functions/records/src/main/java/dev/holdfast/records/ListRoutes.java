package dev.holdfast.records;

import static java.util.Objects.requireNonNull;

import dev.holdfast.adapters.Wiring;
import dev.holdfast.adapters.http.Request;
import dev.holdfast.adapters.http.Response;
import dev.holdfast.adapters.http.Routes;
import dev.holdfast.adapters.json.Fields;
import dev.holdfast.adapters.json.InstructionJson;
import dev.holdfast.adapters.views.Page;
import dev.holdfast.adapters.views.Scope;
import dev.holdfast.adapters.views.Views;
import dev.holdfast.adapters.views.Window;
import dev.holdfast.core.domain.order.PaymentState.Status;
import dev.holdfast.core.port.chain.Chains;
import java.util.List;
import java.util.Set;

/** Lists of payments, and the payout queue. */
record ListRoutes(Wiring wiring) {
    static final int USUAL_LIMIT = 50;
    static final int MAX_LIMIT = 1_000;
    static final int USUAL_QUEUE_LIMIT = 200;

    static void add(Wiring wiring, Routes routes) {
        ListRoutes lists = new ListRoutes(wiring);
        routes.users("GET /", request -> lists.payments(request, Scopes.ofCaller(request)));
        routes.users("GET /user/{userId}", request -> lists.payments(request, Scopes.ofPath(request)));
        routes.users("GET /decentralized/history/{userId}", request -> lists.payments(request, Scopes.ofPath(request)));
        routes.admin("GET /instructions", lists::instructions);
    }

    private Response payments(Request request, Scope scope) {
        Fields query = request.query();
        Set<Status> statuses = Filters.statuses(query, Set.of(Status.COMPLETED));
        return Sheet.ofPayments(views().payments(scope, statuses, Window.of(query, USUAL_LIMIT, MAX_LIMIT)))
                .answer();
    }

    private Response instructions(Request request) {
        Fields query = request.query();
        Page page = views().instructions(Filters.states(query), Window.of(query, USUAL_QUEUE_LIMIT, MAX_LIMIT));
        Chains chains = wiring.holdfast().chains();
        return Sheet.of(page, listed -> List.of(InstructionJson.of(requireNonNull(listed.instruction()), chains)))
                .answer();
    }

    private Views views() {
        return new Views(wiring.storage());
    }
}
