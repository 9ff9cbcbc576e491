package dev.holdfast.records;

import dev.holdfast.api.http.Request;
import dev.holdfast.api.http.Response;
import dev.holdfast.api.http.Routes;
import dev.holdfast.api.json.Fields;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.order.PaymentState.Status;
import dev.holdfast.runtime.PageParameters;
import dev.holdfast.runtime.Wiring;
import dev.holdfast.store.views.PageRequest;
import dev.holdfast.store.views.Scope;
import dev.holdfast.store.views.Views;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Every payment, a page at a time. A page that is not the last says so in its headers, its name and its body. */
record ExportRoutes(Wiring wiring) {
    static void add(Wiring wiring, Routes routes) {
        ExportRoutes exports = new ExportRoutes(wiring);
        routes.users("GET /export", request -> exports.of(request, Scopes.ofCaller(request)));
        routes.users("GET /export/{userId}", request -> exports.of(request, Scopes.ofPath(request)));
        routes.admin("GET /payments/export", request -> exports.of(request, Scope.ALL));
    }

    private Response of(Request request, Scope scope) {
        Fields query = request.query();
        String format = query.optionalChoice("format", List.of("json", "csv"), Function.identity())
                .orElse("json");
        PageRequest pageRequest = PageParameters.read(query, ListRoutes.MAX_LIMIT, ListRoutes.MAX_LIMIT);
        JsonPage jsonPage = JsonPage.ofPayments(
                new Views(wiring.storage())
                        .payments(scope, Filters.statuses(query, EnumSet.allOf(Status.class)), pageRequest),
                request.actor());
        if (!jsonPage.unreadable().isEmpty()) {
            throw Refusal.conflict(
                    "broken_journal",
                    "The export would lack payment " + jsonPage.unreadable().get(0) + ", whose journal is broken");
        }

        String next = jsonPage.nextCursor();
        Response body = format.equals("csv")
                ? new Response(200, Map.of("content-type", "text/csv; charset=utf-8"), PaymentsCsv.of(jsonPage))
                : Response.json(200, jsonPage.envelope().put("complete", next == null));
        String name =
                "payments" + (pageRequest.cursor() == null ? "" : "-continued") + (next == null ? "" : "-incomplete");
        Response answer = body.with("content-disposition", "attachment; filename=\"" + name + "." + format + "\"")
                .with("access-control-expose-headers", "content-disposition, x-next-cursor");
        return next == null ? answer : answer.with("x-next-cursor", next);
    }
}
