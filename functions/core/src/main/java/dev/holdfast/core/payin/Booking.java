package dev.holdfast.core.payin;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.Policy;
import dev.holdfast.core.Ports;
import dev.holdfast.core.chain.Block;
import dev.holdfast.core.chain.Chain;
import dev.holdfast.core.chain.Receipt;
import dev.holdfast.core.chain.Tip;
import dev.holdfast.core.chain.Transfer;
import dev.holdfast.core.chain.TxHash;
import dev.holdfast.core.journal.Command;
import dev.holdfast.core.journal.Decision;
import dev.holdfast.core.journal.Rule;
import dev.holdfast.core.journal.Surroundings;
import dev.holdfast.core.keys.Finding;
import dev.holdfast.core.keys.Keys;
import dev.holdfast.core.keys.Task;
import dev.holdfast.core.keys.TransferClaims.Claim;
import dev.holdfast.core.ledger.Custody;
import dev.holdfast.core.money.Money;
import dev.holdfast.core.order.Arrival;
import dev.holdfast.core.order.Dust;
import dev.holdfast.core.order.Order;
import dev.holdfast.core.order.OrderFact;
import dev.holdfast.core.order.Orders;
import dev.holdfast.core.order.Payment;
import dev.holdfast.core.order.Provider;
import dev.holdfast.core.order.Safety;
import dev.holdfast.core.order.Safety.Check;
import dev.holdfast.core.order.Safety.Result;
import dev.holdfast.core.provider.PaymentProvider;
import dev.holdfast.core.provider.Providers;
import dev.holdfast.core.safety.Screen;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Books final transfers to a payment: check, claim, screen, commit. Whoever reports a transfer, it passes through here. */
public final class Booking {
    /** Keeps a commit far below DynamoDB's item limit. */
    private static final int RECEIPTS_PER_COMMIT = 40;

    private final Keys keys;
    private final Surroundings surroundings;
    private final Orders orders;
    private final Screen screen;
    private final Providers providers;
    private final ReferencedTransfers referenced;

    /** Screening costs calls to the chain, so it waits until a transfer is known to be ours and no dust. */
    private record Found(Transfer transfer, Supplier<Arrival> arrival) {}

    public Booking(Ports ports, Policy policy) {
        this.keys = ports.keys();
        this.surroundings = ports.surroundings();
        this.orders = new Orders(ports);
        this.screen = new Screen(policy.screening());
        this.providers = ports.providers();
        this.referenced = new ReferencedTransfers(ports);
    }

    /**
     * Skips transfers that are booked already or belong to another payment. Returns the payment as it is now. If the
     * provider must be asked and cannot be, it refuses, and the caller must come back to what it has claimed.
     */
    public Payment book(Command command, Payment payment, Chain chain, Tip tip, List<Proof> proofs) {
        List<Proof> news = proofs.stream()
                .filter(proof -> !payment.hasReceived(proof.transfer().id()))
                .toList();
        if (news.isEmpty()) return payment;
        if (payment.rail().custody() == Custody.SHKEEPER
                && !chain.network().name().equals(payment.asset().network())) {
            news.forEach(proof -> keys.findings()
                    .report(Finding.about(
                            proof.transfer(),
                            Finding.Kind.UNBOOKED_TRANSFER,
                            "It reached a SHKeeper address on a chain where SHKeeper does not use it",
                            payment.id(),
                            surroundings.now())));
            return payment;
        }
        String network = chain.network().name();
        Map<Transfer, Map<Check, Result>> checks = new HashMap<>();
        news.forEach(proof -> checks.put(proof.transfer(), checkProof(payment, proof, tip)));
        Set<Transfer> flood = binFloods(payment, network, news);
        Map<Provider, Result> vouched = new EnumMap<>(Provider.class);
        List<Found> found = news.stream()
                .filter(proof -> !flood.contains(proof.transfer()))
                .map(proof -> new Found(proof.transfer(), () -> {
                    Map<Check, Result> own = requireNonNull(checks.get(proof.transfer()));
                    if (payment.rail().provider() == Provider.REQUEST_NETWORK)
                        own.put(
                                Check.PROVIDER,
                                vouched.computeIfAbsent(Provider.REQUEST_NETWORK, id -> askProvider(payment)));
                    return screened(payment, proof, own, chain, tip);
                }))
                .toList();

        Payment booked = payment;
        for (int from = 0; from < found.size(); from += RECEIPTS_PER_COMMIT) {
            booked = take(
                    command, booked, network, found.subList(from, Math.min(found.size(), from + RECEIPTS_PER_COMMIT)));
        }
        return booked;
    }

    /** For a deposit of which the provider is the only evidence. Its sender is not known, so it cannot be screened. */
    void bookReported(Command command, Payment payment, Transfer transfer, Instant seenAt) {
        Safety safety = new Safety(fitness(payment, transfer), null);
        take(
                command,
                payment,
                payment.rail().provider().id(),
                List.of(new Found(transfer, () -> new Arrival(transfer, "", seenAt, 1, safety, null))));
    }

    /** Books the dust that a task stands for, or puts that off. True if the task is no longer needed. */
    public boolean bookDust(Command command, Task task) {
        List<Dust> totals = keys.dustBin().totals(task.subject());
        Payment payment = orders.change(task.order(), command, (order, now) -> {
                    Payment current = order.payment(task.subject());
                    return now.isBefore(DustRules.nextBooking(current))
                            ? Decision.nothing()
                            : DustRules.book(current, totals);
                })
                .state()
                .payment(task.subject());
        if (DustRules.book(payment, totals).changesNothing()) return true;
        Task later = dustTask(payment, task.network(), task.txHash());
        keys.agenda().add(later);
        return !later.equals(task);
    }

    /** Shows a transfer that is not final yet, and has the poller follow it so that a reorg takes it back. */
    public Payment sight(Command command, Payment payment, Transfer transfer, Tip tip) {
        long confirmations = tip.confirmationsOf(transfer.blockNumber());
        if (Crediting.sight(payment, transfer, confirmations).changesNothing()) return payment;
        keys.agenda()
                .add(Task.follow(payment, transfer.id().network(), transfer.id().txHash(), surroundings.now()));
        return orders.change(
                        payment.orderId(),
                        command,
                        (order, now) -> Crediting.sight(order.payment(payment.id()), transfer, confirmations))
                .state()
                .payment(payment.id());
    }

    /** A transaction's flood goes into the bin as one sum under its first log, however many logs it has. */
    private Set<Transfer> binFloods(Payment payment, String network, List<Proof> proofs) {
        Map<TxHash, Receipt> receipts = new LinkedHashMap<>();
        proofs.forEach(proof -> receipts.putIfAbsent(proof.receipt().hash(), proof.receipt()));
        Stream<Transfer> reaching = receipts.values().stream()
                .flatMap(receipt -> receipt.transfers().stream())
                .filter(transfer -> payment.rail().hasOwnAddress()
                        && transfer.to().equals(payment.rail().receiver()));
        Set<Transfer> binned = new HashSet<>();
        for (List<Transfer> flood : DustRules.floods(reaching)) {
            Transfer first = flood.get(0);
            keys.dustBin()
                    .add(
                            payment.id(),
                            new Transfer(
                                    first.id(),
                                    first.from(),
                                    first.to(),
                                    first.amount().asset().sum(flood.stream().map(Transfer::amount)),
                                    first.blockNumber()));
            keys.agenda().add(dustTask(payment, network, first.id().txHash()));
            binned.addAll(flood);
        }
        return binned;
    }

    private Payment take(Command command, Payment payment, String agenda, List<Found> found) {
        List<Arrival> arrivals = new ArrayList<>();
        List<Money> amounts = new ArrayList<>();
        TxHash lastDust = null;
        for (Found each : found) {
            Transfer transfer = each.transfer();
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
                lastDust = transfer.id().txHash();
            } else {
                arrivals.add(each.arrival().get());
                amounts.add(transfer.amount());
            }
        }
        if (lastDust != null) keys.agenda().add(dustTask(payment, agenda, lastDust));
        return commit(command, payment, arrivals);
    }

    private static Task dustTask(Payment payment, String agenda, @Nullable TxHash lastDust) {
        return new Task(
                Task.Kind.BOOK_DUST, agenda, DustRules.nextBooking(payment), payment.orderId(), payment.id(), lastDust);
    }

    private Payment commit(Command command, Payment before, List<Arrival> arrivals) {
        if (arrivals.isEmpty()) return before;
        List<Rule<Order, OrderFact>> rules = arrivals.stream()
                .<Rule<Order, OrderFact>>map(
                        arrival -> (order, now) -> Crediting.receive(order, order.payment(before.id()), arrival))
                .toList();
        Payment payment =
                orders.change(before.orderId(), command, rules).state().payment(before.id());
        if (payment.isFunded() && !before.isFunded()) keys.agenda().dropExpiry(payment);
        return payment;
    }

    private Result askProvider(Payment payment) {

        PaymentProvider provider = providers.get(Provider.REQUEST_NETWORK);
        return provider.hasApi() ? Result.of(provider.getPayInStatus(payment).recognised()) : Result.UNAVAILABLE;
    }

    private static Map<Check, Result> fitness(Payment payment, Transfer transfer) {
        boolean rightToken = transfer.amount().asset().equals(payment.asset());
        return Map.of(
                Check.TOKEN,
                Result.of(rightToken),
                Check.AMOUNT,
                Result.of(rightToken && transfer.amount().covers(payment.shortfall())));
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
        checks.putAll(fitness(payment, transfer));
        return checks;
    }

    private Arrival screened(Payment payment, Proof proof, Map<Check, Result> checks, Chain chain, Tip tip) {
        Safety senders = screen.check(
                Optional.of(chain),
                List.of(proof.transfer().from(), proof.receipt().sender()));
        checks.putAll(senders.checks());
        boolean unvouched = checks.getOrDefault(Check.PROVIDER, Result.PASSED) != Result.PASSED;
        Safety safety =
                new Safety(checks, unvouched && !senders.blocks() ? "provider_mismatch" : senders.blockerReason());
        Block block = proof.receipt().block();
        return new Arrival(
                proof.transfer(),
                block.hash(),
                block.time(),
                tip.confirmationsOf(block.number()),
                safety,
                referenced.feeOnTop(payment, proof).orElse(null));
    }
}
