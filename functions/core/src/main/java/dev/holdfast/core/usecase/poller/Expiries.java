package dev.holdfast.core.usecase.poller;

import dev.holdfast.core.domain.chain.Cursor;
import dev.holdfast.core.domain.chain.Proof;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TransferPage;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Closure;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.payin.Crediting;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.port.chain.DepositReadings;
import dev.holdfast.core.port.chain.Proofs;
import dev.holdfast.core.port.chain.Teller;
import dev.holdfast.core.port.store.Findings;
import dev.holdfast.core.port.store.Task;
import dev.holdfast.core.port.store.TaskQueue;
import dev.holdfast.core.usecase.journal.Orders;
import dev.holdfast.core.usecase.payin.Booking;
import dev.holdfast.core.usecase.payin.IncomingTransfers;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Expires payments whose deadline the cursor has passed. Logs can be withheld without an error, so a deposit address's
 * balance is compared with the books first.
 */
public record Expiries(
        Orders orders,
        Booking booking,
        IncomingTransfers incoming,
        DepositCheck depositCheck,
        TaskQueue tasks,
        Findings findings,
        InstantSource clock) {
    private static final int BATCH = 200;

    /** A payment that is due, and all that its address has ever received according to the Teller. */
    private record Due(Task task, Payment payment, List<Money> received) {}

    void expire(PollPass pass, Cursor cursor) {
        // Another run can have moved the cursor past what this node knows, and its balances would be too old.
        if (pass.tip().head().number() < cursor.block()) return;
        // Strictly before: a later block can have the same timestamp as the cursor's.
        List<Task> overdue =
                tasks.due(Task.Kind.EXPIRE, pass.network(), cursor.blockTime().minusMillis(1));
        List<Due> disagreeing = new ArrayList<>();
        for (int from = 0; from < overdue.size(); from += BATCH) {
            List<Task> batch = overdue.subList(from, Math.min(overdue.size(), from + BATCH));
            pass.attempt(() -> {
                for (Due due : withBalances(pass, batch)) {
                    if (depositCheck.isAccountedFor(due.payment(), due.received(), List.of()))
                        pass.attempt(() -> close(due));
                    else disagreeing.add(due);
                }
            });
        }
        // Last, because a search can take the rest of the run.
        disagreeing.forEach(due -> pass.attempt(() -> search(pass, due)));
    }

    private List<Due> withBalances(PollPass pass, List<Task> batch) {
        List<Due> all = new ArrayList<>();
        for (Task task : batch) {
            pass.attempt(() -> orders.find(task.payment())
                    // An intent that was retried under the same id leaves a task with the first try's deadline.
                    .filter(payment -> payment.terms().expiresAt().equals(task.due()))
                    .ifPresentOrElse(
                            payment -> all.add(new Due(task, payment, new ArrayList<>())), () -> tasks.remove(task)));
        }
        DepositReadings readings =
                new DepositReadings(pass.chain(), pass.tip().head().number());
        for (Token token : pass.chain().network().tokens()) {
            Map<String, Teller.Deposit> deposits =
                    readings.read(token.asset(), all.stream().map(Due::payment).toList());
            for (Due due : all) {
                Teller.Deposit deposit = deposits.get(due.payment().id());
                if (deposit != null) due.received().add(deposit.received());
            }
        }
        return all;
    }

    private void search(PollPass pass, Due due) {
        Payment payment = due.payment();
        List<Transfer> unfinal = new ArrayList<>();
        long head = pass.tip().head().number();
        for (long from = payment.rail().firstBlock();
                from <= head && !pass.timeIsUp().getAsBoolean(); ) {
            TransferPage page = pass.chain().incoming(Set.of(payment.rail().receiver()), from, head);
            List<Proof> missed = new ArrayList<>();
            for (List<Transfer> logs : Transfer.byTransaction(page.transfers())) {
                Payment booked = payment;
                if (logs.stream().allMatch(log -> booked.hasReceived(log.id()))) continue;
                if (pass.tip().isFinal(logs.get(0).blockNumber()))
                    missed.addAll(incoming.to(payment, Proofs.receiptBehind(pass.chain(), logs)));
                else if (!payment.hasReceivedIn(logs.get(0).id().txHash())) unfinal.addAll(logs);
            }
            payment = booking.book(PollPass.COMMAND, payment, pass.chain(), pass.tip(), missed);
            if (depositCheck.isAccountedFor(payment, due.received(), unfinal)) {
                close(due);
                return;
            }
            from = page.through() + 1;
        }
        findings.report(new Finding(
                findingId(due),
                Finding.Kind.MISSING_TRANSFER,
                pass.network(),
                "The deposit address received " + due.received()
                        + ", more than the logs show; report the transaction's hash",
                null,
                payment.id(),
                clock.instant()));
    }

    private void close(Due due) {
        orders.updateFound(
                due.task().payment(), PollPass.COMMAND, (payment, now) -> Crediting.close(payment, Closure.EXPIRED));
        findings.clear(findingId(due));
        tasks.remove(due.task());
    }

    private static String findingId(Due due) {
        return Finding.idOf(Finding.Kind.MISSING_TRANSFER, due.payment().id());
    }
}
