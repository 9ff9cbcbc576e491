package dev.holdfast.records;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.adapters.Wiring;
import dev.holdfast.adapters.http.Request;
import dev.holdfast.adapters.http.Response;
import dev.holdfast.adapters.http.Routes;
import dev.holdfast.adapters.views.Listed;
import dev.holdfast.adapters.views.Views;
import dev.holdfast.adapters.views.Window;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.usecase.journal.Orders;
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
        Window window = Window.of(request.query(), ListRoutes.USUAL_LIMIT, ListRoutes.MAX_LIMIT);
        Sheet indexed = Sheet.ofPayments(new Views(wiring.storage()).carrying(spellings(query), window));
        if (window.cursor() != null || window.offset() > 0) return indexed.answer();

        Map<String, ObjectNode> found = new LinkedHashMap<>();
        Stream.concat(direct(query).map(Listed::json), indexed.rows().stream())
                .forEach(payment -> found.putIfAbsent(payment.path("id").asText(), payment));
        return new Sheet(List.copyOf(found.values()), indexed.nextCursor(), indexed.unreadable()).answer();
    }

    private static List<String> spellings(String query) {
        if (BARE_HEX.matcher(query).matches()) return List.of(query, "0x" + query);
        return BARE_REFERENCE.matcher(query).matches() ? List.of(query, "pay-" + query) : List.of(query);
    }

    /** What needs no index: an id, a deposit address, or an order whose id is in lower case. */
    private Stream<Listed> direct(String query) {
        Orders orders = wiring.orders();
        Optional<Listed> byId = orders.containing(query).flatMap(order -> Listed.find(order, query));
        Optional<Listed> byAddress = Optional.of(query)
                .filter(ADDRESS.asMatchPredicate())
                .map(hex -> new Address(hex.startsWith("0x") ? hex : "0x" + hex))
                .flatMap(wiring.storage().keys().directory()::ownerOfDepositAddress)
                .flatMap(orders::find)
                .map(payment -> new Listed(payment, null));
        Stream<Listed> byOrder =
                orders.read(OrderId.registered(query)).payments().stream().map(payment -> new Listed(payment, null));
        return Stream.concat(Stream.concat(byId.stream(), byAddress.stream()), byOrder);
    }
}
