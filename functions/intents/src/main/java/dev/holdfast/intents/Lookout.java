package dev.holdfast.intents;

import dev.holdfast.core.Holdfast;
import dev.holdfast.core.chain.Chain;
import dev.holdfast.core.chain.Transfer;
import dev.holdfast.core.chain.TransferPage;
import dev.holdfast.core.journal.Command;
import dev.holdfast.core.keys.Task;
import dev.holdfast.core.order.Payment;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Looks for payments' transactions when somebody asks, instead of waiting for the poller. */
record Lookout(Holdfast holdfast) {
    /** A request has half a minute, so a longer search is left to the poller. */
    private static final int MAX_PAGES = 10;

    private static final int MAX_TRANSACTIONS = 10;

    Payment search(Command command, String paymentId) {
        Payment payment = holdfast.hints().recheck(command, paymentId);
        if (!payment.rail().hasDepositAddress() || payment.isFunded()) return payment;
        Chain chain = holdfast.ports().chains().of(payment.asset());
        long head = chain.tip().head().number();
        List<Transfer> found = new ArrayList<>();
        long from = payment.rail().firstBlock();
        for (int pages = 0; pages < MAX_PAGES && from <= head; pages++) {
            TransferPage page = chain.incoming(Set.of(payment.rail().receiver()), from, head);
            found.addAll(page.transfers());
            from = page.through() + 1;
        }
        found.stream()
                .filter(transfer -> !payment.hasReceived(transfer.id()))
                .map(transfer -> transfer.id().txHash())
                .distinct()
                .limit(MAX_TRANSACTIONS)
                .forEach(txHash -> holdfast.hints()
                        .look(
                                command.withoutKey(),
                                holdfast.orders().payment(command.actor(), paymentId),
                                chain,
                                txHash));
        return holdfast.orders().payment(command.actor(), paymentId);
    }

    /** Open payments for which a transaction has been reported or seen, those nearest their deadline first. */
    List<Payment> recheckPending(Command command, int limit) {
        Instant lastDeadline = holdfast.ports()
                .surroundings()
                .now()
                .plus(holdfast.policy().payIn().intentLife());
        return holdfast.ports().chains().all().stream()
                .flatMap(chain ->
                        holdfast
                                .ports()
                                .keys()
                                .agenda()
                                .due(Task.Kind.EXPIRE, chain.network().name(), lastDeadline)
                                .stream())
                .flatMap(task -> holdfast.orders().find(task.payment()).stream())
                .filter(payment -> payment.isOpen()
                        && (payment.claimedTxHash().isPresent()
                                || payment.sighting().isPresent()))
                .limit(limit)
                .map(payment -> holdfast.hints().recheck(command, payment.id()))
                .toList();
    }
}
