package dev.holdfast.adapters.views;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.adapters.dynamo.Table;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.ledger.Funds;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Rail;
import dev.holdfast.core.domain.review.ReviewItem;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * All that one order puts into the views. It depends on the order's state alone, whichever facts led there.
 *
 * @param links rows that are this order's own
 * @param shares what it adds to rows that it shares with other orders
 */
record Projection(Map<Table.Key, Link> links, Map<Table.Key, Tally> shares) {
    private static final int LONGEST_TERM = 256;
    private static final List<String> CHAIN_FIELDS = List.of("transactionHash", "sender", "receiver");

    static Projection of(Order order) {
        Projection projection = new Projection(new HashMap<>(), new HashMap<>());
        Listed.allOf(order).forEach(projection::add);
        return projection;
    }

    private void add(Listed listed) {
        Payment payment = listed.payment();
        ObjectNode json = listed.json();
        Link link = new Link(payment.orderId(), listed.id());
        String position = Layout.position(Instant.parse(json.path("createdAt").asText()), listed.id());
        Consumer<String> enter = partition -> links.put(new Table.Key(partition, position), link);

        listed.scopes().forEach(scope -> enter.accept(new Shelf(scope, listed.side(), listed.status()).partition()));
        searchTerms(json, payment).map(Layout::found).forEach(enter);
        if (listed.side() == Shelf.Side.OUT) return;

        if (!isFoundByLowerCaseId(payment.orderId()))
            enter.accept(Layout.found(payment.orderId().purchaseRequestId()));
        if (!ReviewItem.in(payment).isEmpty()) enter.accept(Layout.REVIEW);
        listed.scopes().forEach(scope -> share(scope, payment, Tally.ofStatus(payment)));
        for (Funds funds : payment.allFunds()) {
            if (funds.paid().isPositive()) share(Scope.ALL, payment, Tally.ofFunds(funds));
            if (payment.rail().custody().payable(funds.in(Account.PLATFORM_FEE)).isPositive())
                enter.accept(Layout.fees(funds.asset()));
            if (mayBeUnswept(payment, funds.asset())) {
                String sort = Unswept.of(payment, funds.asset()).cursor();
                links.put(new Table.Key(Layout.unswept(funds.asset().network()), sort), link);
            }
        }
    }

    private void share(Scope scope, Payment payment, Tally tally) {
        shares.merge(Layout.tally(scope, tally.asset(), payment.orderId()), tally, Tally::plus);
    }

    /** Ids and deposit addresses are in the directory already, and the escrow wallet would match everything. */
    private static Stream<String> searchTerms(ObjectNode json, Payment payment) {
        Rail rail = payment.rail();
        List<String> needless = new ArrayList<>(
                List.of(json.path("id").asText(), rail.escrowWallet().value()));
        if (rail.hasDepositAddress()) needless.add(rail.receiver().value());
        Stream<JsonNode> own =
                Stream.of("paymentRef", "providerPaymentId", "refundAddress").map(json::path);
        Stream<JsonNode> onChain = Stream.concat(
                        Stream.of(json.path("blockchain")),
                        json.path("transfers").valueStream())
                .flatMap(transfer -> CHAIN_FIELDS.stream().map(transfer::path));
        return Stream.concat(own, onChain)
                .filter(JsonNode::isTextual)
                .map(JsonNode::asText)
                .filter(term -> !term.isBlank() && term.length() <= LONGEST_TERM)
                .filter(term -> needless.stream().noneMatch(term::equalsIgnoreCase));
    }

    /** Search tries that journal directly, so most orders need no row. */
    private static boolean isFoundByLowerCaseId(OrderId order) {
        return order.equals(OrderId.registered(order.purchaseRequestId().toLowerCase(Locale.ROOT)));
    }

    /**
     * A payout empties the deposit address of what had arrived before it was planned; no other sweep is journalled.
     * Money that a safety check has blocked is not offered for mixing with the rest.
     */
    private static boolean mayBeUnswept(Payment payment, Asset asset) {
        long lastReceipt = payment.entries().stream()
                .filter(entry -> entry.posting().from() == Account.OUTSIDE
                        && entry.posting().amount().asset().equals(asset))
                .mapToLong(entry -> entry.stamp().version())
                .max()
                .orElse(0);
        return payment.rail().hasDepositAddress()
                && lastReceipt > 0
                && payment.funds(asset).in(Account.BLOCKED).isZero()
                && payment.instructions().stream()
                        .noneMatch(instruction -> instruction.state() == Instruction.State.SETTLED
                                && instruction.plan().asset().equals(asset)
                                && instruction.created().version() > lastReceipt);
    }
}
