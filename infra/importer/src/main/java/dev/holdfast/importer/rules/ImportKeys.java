package dev.holdfast.importer.rules;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.ledger.Custody;
import dev.holdfast.core.domain.order.Closure;
import dev.holdfast.core.domain.order.ImportFact;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentRef;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.port.store.Alias;
import dev.holdfast.core.port.store.Keys;
import dev.holdfast.core.port.store.Task;
import dev.holdfast.core.port.store.TransferClaims;
import dev.holdfast.core.usecase.journal.Orders;
import dev.holdfast.providers.rails.ProviderInvoices;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** What an import reads and writes outside the order that it is working on. */
record ImportKeys(Orders orders, Keys keys, Map<TxHash, List<TransferClaims.Claim>> claims) {
    /** Nobody works this queue. It is only that an id cannot be listed without a task. */
    private static final String NO_QUEUE = "import";

    boolean belongsElsewhere(OldRecord record) {
        return keys.directory()
                .orderOf(record.id())
                .filter(order -> !order.equals(record.order()))
                .isPresent();
    }

    /** The other payment that has booked a pay-in's transaction. Once this one has books of its own, that is moot. */
    Optional<String> bookedBy(OldRecord payIn, Order order) {
        TxHash txHash = payIn.txHash();
        boolean hasBooks = order.findPayment(payIn.id())
                .filter(own -> !own.entries().isEmpty())
                .isPresent();
        if (txHash == null || !payIn.state().isPaid() || hasBooks) return Optional.empty();
        return claims.getOrDefault(txHash, List.of()).stream()
                .flatMap(claim -> orders.find(new PaymentRef(claim.order(), claim.owner())).stream())
                .filter(other -> other.hasReceivedIn(txHash))
                .map(Payment::id)
                .findFirst();
    }

    /** Everything by which the commit's payments and payouts are found, written before it. */
    void list(
            Order order, List<OldRecord> records, Decision<OrderFact> decision, TargetDeployment target, Instant now) {
        for (OldRecord record : records) {
            Optional<Task> task = decision.facts().stream()
                    .flatMap(fact ->
                            fact instanceof ImportFact.PaymentImported opened ? Stream.of(opened) : Stream.empty())
                    .filter(opened -> record.isPayIn()
                            && record.state() == OldState.PENDING
                            && opened.origin().doubt() == null)
                    .findFirst()
                    .map(opened -> record.custody() == Custody.SHKEEPER
                            ? Task.reconcile(new PaymentRef(order.id(), record.id()), Provider.SHKEEPER, now)
                            : Task.expiry(order.id(), opened.terms()));
            Task listed = task.orElse(new Task(Task.Kind.RECONCILE, NO_QUEUE, now, order.id(), record.id(), null));
            keys.directory().register(listed, null);
            if (task.isEmpty()) keys.tasks().remove(listed);
            if (record.isPayIn()) listPayIn(record, target);
        }
    }

    /** A payout of this order that came without a pay-in and had no payment to be stored with. */
    Optional<String> strayPayoutOf(OrderId order) {
        return keys.directory().find(strayAlias(order)).map(PaymentRef::paymentId);
    }

    void reportStray(OldRecord payout, Instant now) {
        keys.directory().alias(strayAlias(payout.order()), new PaymentRef(payout.order(), payout.id()));
        String detail = "The old payout %s of %s for order %s has no pay-in; its transaction is %s"
                .formatted(
                        payout.id(),
                        payout.amount(),
                        payout.order().purchaseRequestId(),
                        requireNonNullElse(payout.origin().transactionHash(), "not recorded"));
        keys.findings()
                .report(new Finding(
                        strayId(payout),
                        Finding.Kind.UNEXPLAINED_OUTFLOW,
                        payout.amount().asset().network(),
                        detail,
                        null,
                        payout.id(),
                        now));
    }

    void clearStray(OldRecord payout) {
        keys.findings().clear(strayId(payout));
    }

    void offerInvoiceTo(OldRecord payIn) {
        String externalId = payIn.origin().externalId();
        if (externalId != null && takesInvoice(payIn, externalId))
            keys.directory().alias(ProviderInvoices.aliasOf(externalId), new PaymentRef(payIn.order(), payIn.id()));
    }

    private void listPayIn(OldRecord payIn, TargetDeployment target) {
        offerInvoiceTo(payIn);
        // Also for a record in doubt: its transaction is nobody else's to take while people look into it.
        if (payIn.txHash() != null && (payIn.state().isPaid() || payIn.doubt().isPresent())) {
            keys.claims()
                    .claim(
                            OldTerms.transfer(
                                            payIn, OldTerms.rail(payIn, target).receiver())
                                    .id(),
                            new TransferClaims.Claim(payIn.order(), payIn.id(), false));
        }
    }

    /** Of attempts that shared an invoice, a paid one gets its deposits, else one still payable, else the first listed. */
    private boolean takesInvoice(OldRecord payIn, String externalId) {
        Optional<PaymentRef> ref = ProviderInvoices.holderOf(keys.directory(), externalId);
        if (ref.isEmpty()) return true;
        if (ref.get().paymentId().equals(payIn.id())) return false;
        return orders.find(ref.get())
                .filter(holder -> holder.origin().isPresent() && hasBetterRight(payIn, holder))
                .isPresent();
    }

    private static boolean hasBetterRight(OldRecord payIn, Payment holder) {
        if (payIn.state().isPaid()) return !holder.hasImportedReceipt();
        boolean givenUp = holder.entries().isEmpty() && holder.doubt().isEmpty() && isClosedForGood(holder);
        return givenUp && payIn.state() == OldState.PENDING;
    }

    /** An attempt that another has overtaken can still be paid. */
    static boolean isClosedForGood(Payment attempt) {
        return attempt.closure().filter(closure -> closure != Closure.OVERTAKEN).isPresent();
    }

    private static Alias strayAlias(OrderId order) {
        return new Alias("stray-payout:" + order.journal());
    }

    private static String strayId(OldRecord payout) {
        return Finding.idOf(Finding.Kind.UNEXPLAINED_OUTFLOW, "import:" + payout.id());
    }
}
