package dev.holdfast.records;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.http.Response;
import dev.holdfast.api.http.Routes;
import dev.holdfast.api.json.FundsJson;
import dev.holdfast.api.json.Json;
import dev.holdfast.core.domain.order.PaymentState.Status;
import dev.holdfast.runtime.Wiring;
import dev.holdfast.store.views.Scope;
import dev.holdfast.store.views.Tally;
import dev.holdfast.store.views.Views;
import java.util.List;
import java.util.stream.Stream;

/** Counts and sums of pay-ins. Payouts are the same money leaving, so they show only in the funds. */
record StatsRoutes(Wiring wiring) {

    static void add(Wiring wiring, Routes routes) {
        StatsRoutes stats = new StatsRoutes(wiring);
        routes.users("GET /stats", request -> stats.of(Scopes.ofCaller(request)));
        routes.users("GET /stats/{userId}", request -> stats.of(Scopes.ofPath(request)));
        routes.admin("GET /payments/stats", request -> stats.of(Scope.ALL));
    }

    private Response of(Scope scope) {
        Views.Totals totals = new Views(wiring.storage()).totals(scope);
        List<Tally> tallies = totals.tallies();
        ObjectNode data = Json.object()
                .put("totalPayments", count(tallies, Status.values()))
                .put(
                        "successfulPayments",
                        tallies.stream().mapToLong(Tally::funded).sum())
                .put("pendingPayments", count(tallies, Status.PENDING, Status.PROCESSING, Status.CONFIRMED))
                .put("failedPayments", count(tallies, Status.FAILED))
                .put("rebuilding", totals.rebuilding());
        ObjectNode byStatus = data.putObject("byStatus");
        for (Status status : Status.values()) byStatus.set(Json.name(status), status(tallies, status));
        if (scope.equals(Scope.ALL))
            data.set("funds", Json.array(tallies.stream().map(tally -> FundsJson.totals(tally.funds()))));
        return Response.data(data);
    }

    private static long count(List<Tally> tallies, Status... statuses) {
        return tallies.stream()
                .flatMapToLong(tally -> Stream.of(statuses).mapToLong(tally::count))
                .sum();
    }

    private static ObjectNode status(List<Tally> tallies, Status status) {
        Stream<ObjectNode> amounts = tallies.stream()
                .filter(tally -> tally.count(status) > 0)
                .map(tally -> Json.object()
                        .put("count", tally.count(status))
                        .put("amount", tally.sum(status).plain())
                        .set("asset", FundsJson.asset(tally.asset())));
        return Json.object().put("count", count(tallies, status)).set("amounts", Json.array(amounts));
    }
}
