package dev.holdfast.intents;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.adapters.json.Json;
import dev.holdfast.adapters.json.PaymentJson;
import dev.holdfast.core.Holdfast;
import dev.holdfast.core.Refusal;
import dev.holdfast.core.chain.Chain;
import dev.holdfast.core.chain.Transfer;
import dev.holdfast.core.chain.TransferPage;
import dev.holdfast.core.chain.TxHash;
import dev.holdfast.core.journal.Command;
import dev.holdfast.core.keys.Task;
import dev.holdfast.core.order.Payment;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Looks for payments' transactions when somebody asks, instead of waiting for the poller. */
record Lookout(Holdfast holdfast) {
    /** A request has half a minute, so a longer search is left to the poller. */
    private static final int MAX_PAGES = 10;

    private static final int MAX_TRANSACTIONS = 10;
    private static final Duration BETWEEN_QUESTIONS = Duration.ofSeconds(10);

    /** In the shape of fetch-tx's answer. */
    ObjectNode search(Command command, Payment before) {
        boolean viaProvider = before.rail().invoice() != null;
        if (!before.isFunded()) {
            if (viaProvider) askProvider(before);
            else searchChain(command, holdfast.hints().recheck(command, before.id()));
        }
        Optional<TxHash> txHash = PaymentJson.transactionHash(current(before));
        String source = PaymentJson.transactionHash(before).isPresent()
                ? "ledger"
                : viaProvider ? before.rail().provider().id() : "blockchain";
        return Json.object()
                .put("success", txHash.isPresent())
                .put("transactionHash", txHash.map(TxHash::value).orElse(null))
                .put("network", before.asset().network())
                .put("source", txHash.isPresent() ? source : null)
                .put(
                        "message",
                        txHash.isPresent() ? "Transaction found" : "No transaction has been seen for this payment");
    }

    /** For a network that we cannot read. */
    Payment confirmWithProvider(Payment before, TxHash txHash) {
        askProvider(before);
        Payment payment = current(before);
        if (payment.hasReceivedIn(txHash)
                || payment.sighting()
                        .filter(sighting -> sighting.txHash().equals(txHash))
                        .isPresent()) return payment;
        throw Refusal.mismatch("tx_mismatch", "The provider does not list this transaction for this payment");
    }

    /** Open payments for which a transaction has been reported or seen. */
    List<Payment> recheckPending(Command command, int limit) {
        return open().filter(payment -> payment.claimedTxHash().isPresent()
                        || payment.sighting().isPresent())
                .limit(limit)
                .map(payment -> holdfast.hints().recheck(command, payment.id()))
                .toList();
    }

    Stream<Payment> open() {
        return open(holdfast.ports()
                .surroundings()
                .now()
                .plus(holdfast.policy().payIn().intentLife()));
    }

    /** The open payments on our chains that expire by {@code deadline}, each chain's earliest first. */
    Stream<Payment> open(Instant deadline) {
        List<Task> expiries = holdfast.ports().chains().all().stream()
                .flatMap(chain ->
                        holdfast
                                .ports()
                                .keys()
                                .agenda()
                                .due(Task.Kind.EXPIRE, chain.network().name(), deadline)
                                .stream())
                .toList();
        return expiries.stream()
                .flatMap(task -> holdfast.orders().find(task.payment()).stream())
                .filter(Payment::isOpen);
    }

    /** A provider's rate limit is everybody's, so one payment's parties get to ask only so often. */
    private void askProvider(Payment payment) {
        Instant now = holdfast.ports().surroundings().now();
        if (holdfast.ports()
                .keys()
                .marks()
                .take("ask:" + payment.id(), "", now, now.plus(BETWEEN_QUESTIONS))
                .isPresent()) holdfast.reconciler().check(payment);
    }

    private void searchChain(Command command, Payment payment) {
        if (!payment.rail().hasDepositAddress()) return;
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
                .forEach(txHash -> holdfast.hints().look(command.withoutKey(), current(payment), chain, txHash));
    }

    private Payment current(Payment payment) {
        return holdfast.orders().read(payment.orderId()).payment(payment.id());
    }
}
