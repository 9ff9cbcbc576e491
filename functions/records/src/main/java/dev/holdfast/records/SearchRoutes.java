package dev.holdfast.records;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.http.Request;
import dev.holdfast.api.http.Response;
import dev.holdfast.api.http.Routes;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.usecase.journal.Orders;
import dev.holdfast.runtime.PageParameters;
import dev.holdfast.runtime.Wiring;
import dev.holdfast.store.views.ListedPayment;
import dev.holdfast.store.views.PageRequest;
import dev.holdfast.store.views.Views;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds payments by whatever a customer has pasted into a support ticket. */
record SearchRoutes(Wiring wiring) {
    private static final int LONGEST_QUERY = 256;
    private static final Pattern ADDRESS = Pattern.compile("(0x)?[0-9a-f]{40}");
    private static final Pattern BARE_HEX = Pattern.compile("[0-9a-f]{40}|[0-9a-f]{64}");
    private static final Pattern BARE_REFERENCE = Pattern.compile("[0-9a-f]{8}");

    static void add(Wiring wiring, Routes routes) {
        routes.admin("GET /search", new SearchRoutes(wiring)::search);
    }

    private Response search(Request request) {
        String query = request.query().text("q").toLowerCase(Locale.ROOT);
        if (query.length() > LONGEST_QUERY)
            throw Refusal.badInput("invalid_field", "q", "q must be at most " + LONGEST_QUERY + " characters");
        PageRequest pageRequest = PageParameters.read(request.query(), ListRoutes.USUAL_LIMIT, ListRoutes.MAX_LIMIT);
        JsonPage indexed = JsonPage.ofPayments(
                new Views(wiring.storage()).carrying(spellings(query), pageRequest), request.actor());
        if (pageRequest.cursor() != null || pageRequest.offset() > 0) return indexed.answer();

        Map<String, ObjectNode> found = new LinkedHashMap<>();
        Stream.concat(direct(query).map(listed -> JsonPage.json(listed, request.actor())), indexed.rows().stream())
                .forEach(payment -> found.putIfAbsent(payment.path("id").asText(), payment));
        return new JsonPage(List.copyOf(found.values()), indexed.nextCursor(), indexed.unreadable()).answer();
    }

    private static List<String> spellings(String query) {
        if (BARE_HEX.matcher(query).matches()) return List.of(query, "0x" + query);
        return BARE_REFERENCE.matcher(query).matches() ? List.of(query, "pay-" + query) : List.of(query);
    }

    /** What needs no index: an id, a deposit address, or an order whose id is in lower case. */
    private Stream<ListedPayment> direct(String query) {
        Orders orders = wiring.orders();
        Optional<ListedPayment> byId = orders.containing(query).flatMap(order -> ListedPayment.find(order, query));
        Optional<ListedPayment> byAddress = Optional.of(query)
                .filter(ADDRESS.asMatchPredicate())
                .map(hex -> new Address(hex.startsWith("0x") ? hex : "0x" + hex))
                .flatMap(wiring.storage().keys().directory()::ownerOfDepositAddress)
                .flatMap(orders::find)
                .map(payment -> new ListedPayment(payment, null));
        Stream<ListedPayment> byOrder = orders.read(OrderId.registered(query)).payments().stream()
                .map(payment -> new ListedPayment(payment, null));
        return Stream.concat(Stream.concat(byId.stream(), byAddress.stream()), byOrder);
    }
}
