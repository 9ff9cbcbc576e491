package dev.holdfast.records;

import static java.util.Objects.requireNonNull;

import dev.holdfast.api.http.Request;
import dev.holdfast.api.http.Response;
import dev.holdfast.api.http.Routes;
import dev.holdfast.api.json.Fields;
import dev.holdfast.api.json.InstructionJson;
import dev.holdfast.core.Holdfast;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.order.PaymentState.Status;
import dev.holdfast.runtime.PageParameters;
import dev.holdfast.runtime.Wiring;
import dev.holdfast.store.views.Page;
import dev.holdfast.store.views.Scope;
import dev.holdfast.store.views.Views;
import java.util.List;
import java.util.Map;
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
        return JsonPage.ofPayments(
                        views().payments(scope, statuses, PageParameters.read(query, USUAL_LIMIT, MAX_LIMIT)),
                        request.actor())
                .answer();
    }

    private Response instructions(Request request) {
        Fields query = request.query();
        Page page =
                views().instructions(Filters.states(query), PageParameters.read(query, USUAL_QUEUE_LIMIT, MAX_LIMIT));
        Holdfast holdfast = wiring.holdfast();
        Map<String, Refusal> blockers = holdfast.payouts()
                .blockers(page.lines().stream()
                        .map(line -> requireNonNull(line.listed().instruction()))
                        .toList());
        return JsonPage.of(
                        page,
                        listed -> List.of(InstructionJson.of(
                                requireNonNull(listed.instruction()), holdfast.chains(), blockers.get(listed.id()))))
                .answer();
    }

    private Views views() {
        return new Views(wiring.storage());
    }
}
