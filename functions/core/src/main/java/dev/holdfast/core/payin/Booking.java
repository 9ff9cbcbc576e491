package dev.holdfast.core.payin;

import dev.holdfast.core.Policy;
import dev.holdfast.core.Ports;
import dev.holdfast.core.chain.Block;
import dev.holdfast.core.chain.Chain;
import dev.holdfast.core.chain.Tip;
import dev.holdfast.core.chain.Transfer;
import dev.holdfast.core.journal.Command;
import dev.holdfast.core.journal.Rule;
import dev.holdfast.core.journal.Surroundings;
import dev.holdfast.core.keys.Keys;
import dev.holdfast.core.keys.Task;
import dev.holdfast.core.keys.TransferClaims.Claim;
import dev.holdfast.core.money.Money;
import dev.holdfast.core.order.Arrival;
import dev.holdfast.core.order.Order;
import dev.holdfast.core.order.OrderFact;
import dev.holdfast.core.order.Orders;
import dev.holdfast.core.order.Payment;
import dev.holdfast.core.order.Safety;
import dev.holdfast.core.order.Safety.Check;
import dev.holdfast.core.order.Safety.Result;
import dev.holdfast.core.safety.Screen;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Books final transfers to a payment: screen, claim, commit. Whoever reports a transfer, it passes through here. */
public final class Booking {
    /** Keeps a commit far below DynamoDB's item limit. */
    private static final int RECEIPTS_PER_COMMIT = 40;

    private final Keys keys;
    private final Surroundings surroundings;
    private final Orders orders;
    private final Screen screen;

    public Booking(Ports ports, Policy policy) {
        this.keys = ports.keys();
        this.surroundings = ports.surroundings();
        this.orders = new Orders(ports);
        this.screen = new Screen(policy.screening());
    }

    /** Skips transfers that are booked already or belong to another payment. Returns the payment as it is now. */
    public Payment book(Command command, Payment payment, Chain chain, Tip tip, List<Proof> proofs) {
        List<Arrival> arrivals = new ArrayList<>();
        List<Money> amounts = new ArrayList<>();
        Transfer lastDust = null;
        for (Proof proof : proofs) {
            Transfer transfer = proof.transfer();
            if (payment.hasReceived(transfer.id())) continue;
            Map<Check, Result> checks = checkProof(payment, proof, tip);
            Claim claim = keys.claims()
                    .claim(
                            transfer.id(),
                            new Claim(
                                    payment.orderId(),
                                    payment.id(),
                                    DustRules.isDust(payment, amounts, transfer.amount())));
            if (!claim.owner().equals(payment.id())) continue;
            if (claim.asDust()) {
                keys.dustBin().add(payment.id(), transfer);
                lastDust = transfer;
            } else {
                arrivals.add(screened(proof, checks, chain, tip));
                amounts.add(transfer.amount());
            }
        }
        if (lastDust != null) {
            keys.agenda()
                    .add(new Task(
                            Task.Kind.BOOK_DUST,
                            lastDust.id().network(),
                            DustRules.nextBooking(payment),
                            payment.orderId(),
                            payment.id(),
                            lastDust.id().txHash()));
        }
        return commit(command, payment, arrivals);
    }

    /** Shows a transfer that is not final yet, and has the poller follow it so that a reorg takes it back. */
    public Payment sight(Command command, Payment payment, Transfer transfer, Tip tip) {
        if (Crediting.sight(payment, transfer, tip).changesNothing()) return payment;
        keys.agenda()
                .add(Task.follow(payment, transfer.id().network(), transfer.id().txHash(), surroundings.now()));
        return orders.change(
                        payment.orderId(),
                        command,
                        (order, now) -> Crediting.sight(order.payment(payment.id()), transfer, tip))
                .state()
                .payment(payment.id());
    }

    private Payment commit(Command command, Payment before, List<Arrival> arrivals) {
        Payment payment = before;
        for (int from = 0; from < arrivals.size(); from += RECEIPTS_PER_COMMIT) {
            List<Rule<Order, OrderFact>> rules = new ArrayList<>();
            for (Arrival arrival : arrivals.subList(from, Math.min(arrivals.size(), from + RECEIPTS_PER_COMMIT))) {
                rules.add((order, now) -> Crediting.receive(order, order.payment(before.id()), arrival));
            }
            payment = orders.change(before.orderId(), command, rules).state().payment(before.id());
        }
        if (payment.isFunded() && !before.isFunded()) keys.agenda().dropExpiry(payment);
        return payment;
    }

    private static Map<Check, Result> checkProof(Payment payment, Proof proof, Tip tip) {
        Transfer transfer = proof.transfer();
        Map<Check, Result> checks = new EnumMap<>(Check.class);
        checks.put(Check.RECEIPT_STATUS, Result.of(proof.receipt().succeeded()));
        checks.put(Check.FINALITY, Result.of(tip.isFinal(proof.receipt().block().number())));
        checks.put(
                Check.RECIPIENT, Result.of(transfer.to().equals(payment.rail().receiver())));
        if (checks.containsValue(Result.FAILED))
            throw new IllegalArgumentException(transfer.id() + " proves no payment: " + checks);

        boolean rightToken = transfer.amount().asset().equals(payment.asset());
        checks.put(Check.TOKEN, Result.of(rightToken));
        checks.put(Check.AMOUNT, Result.of(rightToken && transfer.amount().covers(payment.shortfall())));
        return checks;
    }

    private Arrival screened(Proof proof, Map<Check, Result> checks, Chain chain, Tip tip) {
        Safety senders = screen.check(
                chain, List.of(proof.transfer().from(), proof.receipt().sender()));
        checks.putAll(senders.checks());
        Block block = proof.receipt().block();
        return new Arrival(
                proof.transfer(),
                block.hash(),
                block.time(),
                tip.confirmationsOf(block.number()),
                new Safety(checks, senders.blockerReason()));
    }
}
