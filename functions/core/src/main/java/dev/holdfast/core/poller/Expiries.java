package dev.holdfast.core.poller;

import dev.holdfast.core.Policy;
import dev.holdfast.core.Ports;
import dev.holdfast.core.chain.Address;
import dev.holdfast.core.chain.Teller;
import dev.holdfast.core.chain.Token;
import dev.holdfast.core.chain.Transfer;
import dev.holdfast.core.chain.TransferPage;
import dev.holdfast.core.journal.Surroundings;
import dev.holdfast.core.keys.Cursor;
import dev.holdfast.core.keys.Finding;
import dev.holdfast.core.keys.Keys;
import dev.holdfast.core.keys.Task;
import dev.holdfast.core.money.Money;
import dev.holdfast.core.order.Closure;
import dev.holdfast.core.order.Dust;
import dev.holdfast.core.order.Orders;
import dev.holdfast.core.order.Payment;
import dev.holdfast.core.payin.Booking;
import dev.holdfast.core.payin.Crediting;
import dev.holdfast.core.payin.Proof;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Expires payments whose deadline the cursor has passed. Logs can be withheld without an error, so a deposit address's
 * balance is compared with the books first.
 */
final class Expiries {
    private static final int BATCH = 200;

    private final Keys keys;
    private final Surroundings surroundings;
    private final Orders orders;
    private final Booking booking;

    Expiries(Ports ports, Policy policy) {
        this.keys = ports.keys();
        this.surroundings = ports.surroundings();
        this.orders = new Orders(ports);
        this.booking = new Booking(ports, policy);
    }

    /** A payment that is due, and all that its address has ever received according to the Teller. */
    private record Due(Task task, Payment payment, List<Money> received) {}

    void expire(Pass pass, Cursor cursor) {
        // Strictly before: a later block can have the same timestamp as the cursor's.
        List<Task> tasks = keys.agenda()
                .due(Task.Kind.EXPIRE, pass.network(), cursor.blockTime().minusMillis(1));
        List<Due> disagreeing = new ArrayList<>();
        for (int from = 0; from < tasks.size(); from += BATCH) {
            List<Task> batch = tasks.subList(from, Math.min(tasks.size(), from + BATCH));
            pass.attempt(() -> {
                for (Due due : withBalances(pass, batch)) {
                    if (isAccountedFor(due.payment(), due.received(), List.of())) pass.attempt(() -> close(due));
                    else disagreeing.add(due);
                }
            });
        }
        // Last, because a search can take the rest of the run.
        disagreeing.forEach(due -> pass.attempt(() -> search(pass, due)));
    }

    private List<Due> withBalances(Pass pass, List<Task> tasks) {
        List<Due> all = new ArrayList<>();
        for (Task task : tasks) {
            pass.attempt(() -> orders.find(task.payment())
                    // An intent that failed and was retried under the same id leaves a task with the first try's
                    // deadline.
                    .filter(payment -> payment.terms().expiresAt().equals(task.due()))
                    .ifPresentOrElse(
                            payment -> all.add(new Due(task, payment, new ArrayList<>())),
                            () -> keys.agenda().remove(task)));
        }
        Map<Address, List<Due>> byTeller = all.stream()
                .filter(due -> due.payment().rail().hasDepositAddress())
                .collect(Collectors.groupingBy(
                        due -> due.payment().rail().teller(), LinkedHashMap::new, Collectors.toList()));
        byTeller.forEach((teller, dues) -> {
            List<String> ids = dues.stream().map(due -> due.payment().id()).toList();
            for (Token token : pass.chain().network().tokens()) {
                List<Teller.Deposit> deposits = pass.chain()
                        .teller(teller)
                        .deposits(token.asset(), ids, pass.tip().head().number());
                for (int i = 0; i < dues.size(); i++)
                    dues.get(i).received().add(deposits.get(i).received());
            }
        });
        return all;
    }

    private void search(Pass pass, Due due) {
        Payment payment = due.payment();
        List<Transfer> unfinal = new ArrayList<>();
        long head = pass.tip().head().number();
        for (long from = payment.rail().firstBlock();
                from <= head && !pass.timeIsUp().getAsBoolean(); ) {
            TransferPage page = pass.chain().incoming(Set.of(payment.rail().receiver()), from, head);
            List<Transfer> missed = new ArrayList<>();
            for (Transfer transfer : page.transfers()) {
                if (!payment.hasReceived(transfer.id()))
                    (pass.tip().isFinal(transfer.blockNumber()) ? missed : unfinal).add(transfer);
            }
            payment = booking.book(Pass.COMMAND, payment, pass.chain(), pass.tip(), Proof.of(pass.chain(), missed));
            if (isAccountedFor(payment, due.received(), unfinal)) {
                close(due);
                return;
            }
            from = page.through() + 1;
        }
        keys.findings()
                .report(new Finding(
                        findingId(due),
                        Finding.Kind.MISSING_TRANSFER,
                        pass.network(),
                        "The deposit address received " + due.received()
                                + ", more than the logs show; report the transaction's hash",
                        null,
                        payment.id(),
                        surroundings.now()));
    }

    private boolean isAccountedFor(Payment payment, List<Money> received, List<Transfer> unfinal) {
        List<Money> unbooked = received.stream()
                .map(total -> total.above(payment.received(total.asset())))
                .filter(Money::isPositive)
                .toList();
        if (unbooked.isEmpty()) return true;
        List<Money> known = Stream.concat(
                        keys.dustBin().totals(payment.id()).stream().map(Dust::total),
                        unfinal.stream().map(Transfer::amount))
                .toList();
        return unbooked.stream()
                .allMatch(amount -> amount.asset().sum(known.stream()).covers(amount));
    }

    private void close(Due due) {
        orders.change(
                due.task().order(),
                Pass.COMMAND,
                (order, now) -> Crediting.close(order.payment(due.payment().id()), Closure.EXPIRED));
        keys.findings().clear(findingId(due));
        keys.agenda().remove(due.task());
    }

    private static String findingId(Due due) {
        return Finding.idOf(Finding.Kind.MISSING_TRANSFER, due.payment().id());
    }
}
