package dev.holdfast.core.usecase.payin;

import dev.holdfast.core.domain.chain.Proof;
import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Dust;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.payin.DustRules;
import dev.holdfast.core.port.store.DustStore;
import dev.holdfast.core.port.store.Task;
import dev.holdfast.core.port.store.TaskQueue;
import dev.holdfast.core.usecase.journal.Orders;
import dev.holdfast.core.usecase.transfer.TransferNumbering;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sums tiny transfers outside the journal, and books the sums from time to time. See {@link DustRules}. */
public record DustBooking(Orders orders, DustStore store, TransferNumbering numbering, TaskQueue tasks) {

    /** Books the dust that a task stands for, or puts that off. True if the task is no longer needed. */
    public boolean book(Command command, Task task) {
        List<Dust> totals = store.totals(task.subject());
        Payment payment = orders.updateFound(
                task.payment(),
                command,
                (current, now) -> now.isBefore(DustRules.nextBooking(current))
                        ? Decision.nothing()
                        : DustRules.book(current, totals));
        if (DustRules.book(payment, totals).changesNothing()) return true;

        Task later = taskFor(payment, task.network(), task.txHash());
        tasks.add(later);
        return !later.equals(task);
    }

    /** Has the transfers booked later, by whoever works on {@code queue}. */
    void setAside(Payment payment, String queue, List<Transfer> dust) {
        if (dust.isEmpty()) return;
        dust.forEach(transfer -> store.add(payment.id(), transfer));
        tasks.add(taskFor(payment, queue, dust.get(dust.size() - 1).id().txHash()));
    }

    /** A transaction's flood is set aside as one sum under its first log, however many logs it has. Returns them all. */
    Set<Transfer> setFloodsAside(Payment payment, String network, List<Proof> proofs) {
        Map<TxHash, Receipt> receipts = new LinkedHashMap<>();
        proofs.forEach(proof -> receipts.putIfAbsent(proof.receipt().hash(), proof.receipt()));
        Stream<Transfer> reaching = receipts.values().stream()
                .flatMap(receipt -> receipt.transfers().stream())
                .filter(transfer -> payment.rail().hasOwnAddress()
                        && transfer.to().equals(payment.rail().receiver()));
        Set<Transfer> all = new HashSet<>();
        for (List<Transfer> flood : DustRules.floods(reaching)) {
            Transfer first = flood.get(0);
            Money sum = first.amount().asset().sum(flood.stream().map(Transfer::amount));
            Transfer whole = numbering.numbered(
                    new Transfer(first.id(), first.from(), first.to(), sum, first.blockNumber()),
                    () -> store.addedFrom(payment.id(), network, first.id().txHash()).stream());
            setAside(payment, network, List.of(whole));
            all.addAll(flood);
        }
        return all;
    }

    private static Task taskFor(Payment payment, String queue, @Nullable TxHash lastDust) {
        return new Task(
                Task.Kind.BOOK_DUST, queue, DustRules.nextBooking(payment), payment.orderId(), payment.id(), lastDust);
    }
}
