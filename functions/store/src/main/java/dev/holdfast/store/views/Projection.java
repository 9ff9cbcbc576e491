package dev.holdfast.store.views;

import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.ledger.Funds;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.review.ReviewItem;
import dev.holdfast.store.dynamo.Table;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;

/**
 * All that one order puts into the views. It depends on the order's state alone, whichever facts led there.
 *
 * @param links rows that are this order's own
 * @param shares what it adds to rows that it shares with other orders
 */
record Projection(Map<Table.Key, Link> links, Map<Table.Key, Tally> shares) {

    static Projection of(Order order) {
        Projection projection = new Projection(new HashMap<>(), new HashMap<>());
        ListedPayment.allOf(order).forEach(projection::add);
        return projection;
    }

    private void add(ListedPayment listed) {
        Payment payment = listed.payment();

        Link link = new Link(payment.orderId(), listed.id());
        String position = ViewKeys.position(listed.createdAt(), listed.id());
        Consumer<String> enter = partition -> links.put(new Table.Key(partition, position), link);

        listed.scopes().forEach(scope -> enter.accept(new ListPartition(scope, listed.side(), listed.status()).key()));
        SearchTerms.of(listed).map(ViewKeys::found).forEach(enter);
        if (listed.side() == ListPartition.Side.OUT) return;

        if (!isFoundByLowerCaseId(payment.orderId()))
            enter.accept(ViewKeys.found(payment.orderId().purchaseRequestId()));
        if (!ReviewItem.in(payment).isEmpty()) enter.accept(ViewKeys.REVIEW);
        listed.scopes().forEach(scope -> share(scope, payment, Tally.ofStatus(payment)));
        for (Funds funds : payment.allFunds()) {
            if (funds.paid().isPositive()) share(Scope.ALL, payment, Tally.ofFunds(funds));
            if (payment.rail().custody().payable(funds.in(Account.PLATFORM_FEE)).isPositive())
                enter.accept(ViewKeys.fees(funds.asset()));
            if (mayBeUnswept(payment, funds.asset())) {
                String sort = UnsweptAddress.of(payment, funds.asset()).cursor();
                links.put(new Table.Key(ViewKeys.unswept(funds.asset().network()), sort), link);
            }
        }
    }

    private void share(Scope scope, Payment payment, Tally tally) {
        shares.merge(ViewKeys.tally(scope, tally.asset(), payment.orderId()), tally, Tally::plus);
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
