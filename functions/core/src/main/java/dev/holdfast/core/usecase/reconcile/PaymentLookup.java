package dev.holdfast.core.usecase.reconcile;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TransferPage;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.core.port.store.Leases;
import dev.holdfast.core.port.store.Task;
import dev.holdfast.core.port.store.TaskQueue;
import dev.holdfast.core.usecase.journal.Orders;
import dev.holdfast.core.usecase.payin.Hints;
import dev.holdfast.core.usecase.payin.ReportedTransactions;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Looks for payments' transactions when somebody asks, instead of waiting for the poller or the reconciler. */
public record PaymentLookup(
        Orders orders,
        Chains chains,
        Hints hints,
        ReportedTransactions transactions,
        PayInPolling payIns,
        TaskQueue tasks,
        Leases leases,
        InstantSource clock,
        Duration intentLife) {
    /** A request has half a minute, so a longer search is left to the poller. */
    private static final int MAX_PAGES = 10;

    private static final int MAX_TRANSACTIONS = 10;

    private static final Duration BETWEEN_QUESTIONS = Duration.ofSeconds(10);

    /** Returns the payment with whatever was found for it. */
    public Payment search(Command command, Payment payment) {
        if (!payment.isFunded()) {
            if (payment.rail().invoice() != null) askProvider(payment);
            else searchChain(command, hints.recheck(command, payment.id()));
        }
        return orders.reread(payment);
    }

    /** For a network that we cannot read. */
    public Payment confirmWithProvider(Payment before, TxHash txHash) {
        askProvider(before);
        Payment payment = orders.reread(before);
        if (payment.hasReceivedIn(txHash)
                || payment.sighting()
                        .filter(sighting -> sighting.txHash().equals(txHash))
                        .isPresent()) return payment;
        throw Refusal.mismatch("tx_mismatch", "The provider does not list this transaction for this payment");
    }

    /** Open payments for which a transaction has been reported or seen. */
    public List<Payment> recheckPending(Command command, int limit) {
        return open().filter(payment -> payment.claimedTxHash().isPresent()
                        || payment.sighting().isPresent())
                .limit(limit)
                .map(payment -> hints.recheck(command, payment.id()))
                .toList();
    }

    public Stream<Payment> open() {
        return open(clock.instant().plus(intentLife));
    }

    /** The open payments on our chains that expire by {@code deadline}, each chain's earliest first. */
    public Stream<Payment> open(Instant deadline) {
        List<Task> expiries = chains.all().stream()
                .flatMap(chain -> tasks.due(Task.Kind.EXPIRE, chain.network().name(), deadline).stream())
                .toList();
        return expiries.stream()
                .flatMap(task -> orders.find(task.payment()).stream())
                .filter(Payment::isOpen);
    }

    /** A provider's rate limit is everybody's, so one payment's parties get to ask only so often. */
    private void askProvider(Payment payment) {
        Instant now = clock.instant();
        if (leases.take("ask:" + payment.id(), "", now, now.plus(BETWEEN_QUESTIONS))
                .isPresent()) payIns.check(payment);
    }

    private void searchChain(Command command, Payment payment) {
        if (!payment.rail().hasDepositAddress()) return;
        Chain chain = chains.of(payment.asset());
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
                .forEach(txHash ->
                        transactions.checkAndBook(command.withoutKey(), orders.reread(payment), chain, txHash));
    }
}
