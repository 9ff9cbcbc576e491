package dev.holdfast.records;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.adapters.Wiring;
import dev.holdfast.adapters.http.Response;
import dev.holdfast.adapters.http.Routes;
import dev.holdfast.adapters.json.FundsJson;
import dev.holdfast.adapters.json.Json;
import dev.holdfast.adapters.views.Scope;
import dev.holdfast.adapters.views.Tally;
import dev.holdfast.adapters.views.Views;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.ledger.Funds;
import dev.holdfast.core.domain.order.PaymentState.Status;
import java.util.List;
import java.util.stream.Stream;

/** Counts and sums of pay-ins. Payouts are the same money leaving, so they show only in the funds. */
record StatsRoutes(Wiring wiring) {
    private static final List<Account> SHOWN = List.of(
            Account.HELD,
            Account.RELEASABLE,
            Account.DISPUTED,
            Account.RELEASING,
            Account.RELEASED,
            Account.REFUNDING,
            Account.REFUNDED,
            Account.SURPLUS,
            Account.BLOCKED);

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
            data.set("funds", Json.array(tallies.stream().map(tally -> funds(tally.funds()))));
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

    private static ObjectNode funds(Funds funds) {
        ObjectNode json = Json.object().set("asset", FundsJson.asset(funds.asset()));
        json.put("paid", funds.paid().plain());
        SHOWN.forEach(account -> json.put(Json.name(account), funds.in(account).plain()));
        return json.put(
                        "fees",
                        funds.platformFee().plus(funds.in(Account.PROVIDER_FEE)).plain())
                .put("platformFee", funds.platformFee().plain())
                .put("providerFee", funds.in(Account.PROVIDER_FEE).plain())
                .put("withdrawableFees", funds.in(Account.PLATFORM_FEE).plain())
                .put("available", funds.in(Account.HELD, Account.RELEASABLE).plain())
                .put("inCustody", funds.inCustody().plain());
    }
}
