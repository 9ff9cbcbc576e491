package dev.holdfast.core.audit;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.Policy;
import dev.holdfast.core.Ports;
import dev.holdfast.core.Refusal;
import dev.holdfast.core.chain.Address;
import dev.holdfast.core.chain.Chain;
import dev.holdfast.core.chain.ChainUnavailable;
import dev.holdfast.core.chain.Network;
import dev.holdfast.core.chain.Teller;
import dev.holdfast.core.chain.Token;
import dev.holdfast.core.chain.Transfer;
import dev.holdfast.core.journal.BrokenJournal;
import dev.holdfast.core.keys.Finding;
import dev.holdfast.core.keys.Findings;
import dev.holdfast.core.ledger.Custody;
import dev.holdfast.core.ledger.Funds;
import dev.holdfast.core.money.Asset;
import dev.holdfast.core.money.Money;
import dev.holdfast.core.order.Arrival;
import dev.holdfast.core.order.Dust;
import dev.holdfast.core.order.OrderId;
import dev.holdfast.core.order.Orders;
import dev.holdfast.core.order.Payment;
import dev.holdfast.core.order.Plan;
import dev.holdfast.core.order.Provider;
import dev.holdfast.core.poller.PollReport;
import dev.holdfast.core.poller.Poller;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Compares what the ledger owes with what the chain holds. It reads the journals themselves, not the views. */
public final class Auditor {
    private final Ports ports;
    private final Orders orders;
    private final Poller poller;
    private final StaleFindings staleFindings;
    private final UnseenDeposits unseenDeposits;
    private final Duration watchPeriod;

    public Auditor(Ports ports, Policy policy) {
        this.ports = ports;
        this.orders = new Orders(ports);
        this.poller = new Poller(ports, policy);
        this.staleFindings = new StaleFindings(ports);
        this.unseenDeposits = new UnseenDeposits(ports);
        this.watchPeriod = policy.payIn().watchPeriod();
    }

    public Solvency audit(BooleanSupplier timeIsUp) {
        List<String> problems = new ArrayList<>();
        ports.chains().all().forEach(chain -> catchUp(chain, timeIsUp));
        Map<Boolean, List<Payment>> byCustody = paymentsWithMoney(problems, timeIsUp).stream()
                .collect(Collectors.partitioningBy(payment -> payment.rail().custody() == Custody.SHKEEPER));
        List<Payment> payments = requireNonNull(byCustody.get(false));
        // Part of the books can neither show a shortfall nor clear one.
        if (timeIsUp.getAsBoolean()) {
            problems.add("Time ran out before every order was read");
            return new Solvency(ports.surroundings().now(), List.of(), List.of(), problems);
        }
        staleFindings.clear();
        List<Solvency.Line> lines = new ArrayList<>();
        for (Chain chain : ports.chains().all()) {
            try {
                lines.addAll(audit(chain, payments, problems, timeIsUp));
            } catch (ChainUnavailable | BrokenJournal problem) {
                problems.add(String.valueOf(problem.getMessage()));
            }
        }
        Set<String> enabled = ports.chains().all().stream()
                .map(chain -> chain.network().name())
                .collect(Collectors.toSet());
        payments.stream()
                .flatMap(payment -> payment.allFunds().stream())
                .filter(funds -> funds.inCustody().isPositive()
                        && !enabled.contains(funds.asset().network()))
                .map(funds -> "Money is owed on " + funds.asset().network() + ", which has no RPC URL")
                .distinct()
                .forEach(problems::add);
        lines.forEach(this::review);
        return new Solvency(
                ports.surroundings().now(), lines, withShkeeper(requireNonNull(byCustody.get(true))), problems);
    }

    /** So that a payment whose first transfer has only just become final is among those that are read. */
    private void catchUp(Chain chain, BooleanSupplier timeIsUp) {
        try {
            poller.pass(chain, timeIsUp);
        } catch (ChainUnavailable | BrokenJournal problem) {
            // The audit of this chain makes a pass of its own, and reports what goes wrong then.
        }
    }

    private List<Solvency.Entrusted> withShkeeper(List<Payment> payments) {
        Map<Asset, Money> owed = new LinkedHashMap<>();
        payments.forEach(payment ->
                payment.allFunds().forEach(funds -> owed.merge(funds.asset(), funds.inCustody(), Money::plus)));
        return owed.values().stream()
                .filter(Money::isPositive)
                .map(sum ->
                        new Solvency.Entrusted(sum, reportedBalance(sum.asset()).orElse(null)))
                .toList();
    }

    private Optional<Money> reportedBalance(Asset asset) {
        try {
            return ports.providers().get(Provider.SHKEEPER).balanceOf(asset);
        } catch (Refusal unavailable) {
            return Optional.empty();
        }
    }

    /** Those that are owed something, or may have something in their deposit address. */
    private List<Payment> paymentsWithMoney(List<String> problems, BooleanSupplier timeIsUp) {
        List<Payment> found = new ArrayList<>();
        for (Iterator<String> names = ports.orderJournal().names().iterator();
                names.hasNext() && !timeIsUp.getAsBoolean(); ) {
            try {
                orders.read(OrderId.ofJournal(names.next())).payments().stream()
                        .filter(payment -> matters(payment) || isWatched(payment))
                        .forEach(found::add);
            } catch (BrokenJournal broken) {
                String detail = String.valueOf(broken.getMessage());
                problems.add(detail);
                ports.keys()
                        .findings()
                        .report(new Finding(
                                Finding.idOf(Finding.Kind.BROKEN_JOURNAL, broken.journal()),
                                Finding.Kind.BROKEN_JOURNAL,
                                "",
                                detail,
                                null,
                                null,
                                ports.surroundings().now()));
            }
        }
        return found;
    }

    private boolean isWatched(Payment payment) {
        return payment.rail().hasDepositAddress()
                && ports.surroundings()
                        .now()
                        .isBefore(payment.terms().expiresAt().plus(watchPeriod));
    }

    private static boolean matters(Payment payment) {
        return payment.allFunds().stream()
                .anyMatch(funds -> funds.inCustody().isPositive() || mayBeUnswept(payment, funds));
    }

    /** A Teller payout empties the deposit address, so only what came after the last one can still be there. */
    private static boolean mayBeUnswept(Payment payment, Funds funds) {
        long lastSweep = payment.instructions().stream()
                .filter(instruction -> instruction.plan().method() == Plan.Method.TELLER
                        && instruction.plan().asset().equals(funds.asset()))
                .flatMap(instruction -> instruction.settlement().stream())
                .mapToLong(settlement -> settlement.transfer().blockNumber())
                .max()
                .orElse(-1);
        return payment.rail().hasDepositAddress()
                && receivedAfter(payment, funds.asset(), lastSweep - 1).isPositive();
    }

    private List<Solvency.Line> audit(
            Chain chain, List<Payment> earlier, List<String> problems, BooleanSupplier timeIsUp) {
        Network network = chain.network();
        // Books every final transfer, and flags each outflow that no instruction explains.
        PollReport report = poller.pass(chain, timeIsUp);
        if (!report.isCaughtUp()) throw new ChainUnavailable(network.name(), "the poller has not caught up");
        boolean passWasComplete = report.problems().isEmpty() && !timeIsUp.getAsBoolean();
        long block = report.tip().finalized().number();

        // The chain is read first, because nodes soon forget a block's state; the ledger can be wound back at leisure.
        DepositReadings readings = new DepositReadings(chain, block);
        Map<Solvency.Line, List<Payment>> holdings = new LinkedHashMap<>();
        for (Token token : network.tokens()) {
            Asset asset = token.asset();
            Map<Address, List<Payment>> byWallet =
                    new LinkedHashMap<>(Map.of(network.escrowWallet(), new ArrayList<>()));
            for (Payment payment : earlier) {
                if (payment.funds(asset).paid().isPositive())
                    byWallet.computeIfAbsent(payment.rail().escrowWallet(), wallet -> new ArrayList<>())
                            .add(payment);
            }
            byWallet.forEach((wallet, payments) -> holdings.put(
                    new Solvency.Line(
                            wallet,
                            block,
                            asset.zero(),
                            chain.balanceOf(asset, wallet, block),
                            unswept(chain, asset, payments, block, readings)),
                    payments));
        }
        if (passWasComplete)
            unseenDeposits.look(
                    network, earlier.stream().filter(this::isWatched).toList(), readings);

        List<Solvency.Line> lines = new ArrayList<>();
        holdings.forEach((held, payments) -> {
            Asset asset = held.asset();
            List<Payment> current = payments.stream()
                    .map(payment -> orders.read(payment.orderId()).payment(payment.id()))
                    .toList();
            Money owed = asset.sum(current.stream().map(payment -> owedAt(payment, asset, block)));
            Solvency.Line line = new Solvency.Line(held.escrowWallet(), block, owed, held.inWallet(), held.unswept());
            if (passWasComplete || line.shortfall().isZero() || line.shortfall().exceeds(handedOut(current, asset)))
                lines.add(line);
            else problems.add("The poller could not check the open payouts of " + asset + ", which may have been sent");
        });
        return lines;
    }

    private static Money handedOut(List<Payment> payments, Asset asset) {
        return asset.sum(payments.stream()
                .flatMap(payment -> payment.instructions().stream())
                .filter(instruction ->
                        instruction.isOpen() && instruction.handout().isPresent())
                .map(instruction ->
                        instruction.plan().netAmount().plus(instruction.plan().providerFee())));
    }

    private static Money unswept(
            Chain chain, Asset asset, List<Payment> payments, long block, DepositReadings readings) {
        List<Payment> withAddress = payments.stream()
                .filter(payment -> payment.rail().hasDepositAddress())
                .toList();
        Map<String, Teller.Deposit> deposits = readings.read(asset, withAddress);
        return asset.sum(withAddress.stream().map(payment -> {
            Teller.Deposit deposit = deposits.get(payment.id());
            // Money sent on the wrong chain can lie there before any Teller does.
            return deposit == null ? chain.balanceOf(asset, payment.rail().receiver(), block) : deposit.unswept();
        }));
    }

    /** Takes out what was booked from later blocks, and puts back what was paid in them. */
    private static Money owedAt(Payment payment, Asset asset, long block) {
        Money paidLater = asset.sum(payment.instructions().stream()
                .flatMap(instruction -> instruction.settlement().stream())
                .filter(settlement -> settlement.transfer().blockNumber() > block)
                .flatMap(settlement -> Stream.concat(
                        Stream.of(settlement.transfer().amount()), Stream.ofNullable(settlement.providerFee()))));
        return payment.funds(asset).inCustody().plus(paidLater).above(receivedAfter(payment, asset, block));
    }

    private static Money receivedAfter(Payment payment, Asset asset, long block) {
        Money transfers = asset.sum(payment.arrivals().stream()
                .map(Arrival::transfer)
                .filter(transfer -> transfer.blockNumber() > block)
                .map(Transfer::amount));
        Dust dust = payment.dust(asset);
        return dust.throughBlock() > block ? transfers.plus(dust.total()) : transfers;
    }

    private void review(Solvency.Line line) {
        Asset asset = line.asset();
        String id =
                Finding.idOf(Finding.Kind.SHORTFALL, asset.network() + ":" + asset.token() + ":" + line.escrowWallet());
        Findings findings = ports.keys().findings();
        findings.clear(id);
        if (line.shortfall().isZero()) return;
        String detail = "At block %d the ledger owes %s and the chain holds %s: %s short"
                .formatted(
                        line.block(),
                        line.owed(),
                        line.onChain().plain(),
                        line.shortfall().plain());
        findings.report(new Finding(
                id,
                Finding.Kind.SHORTFALL,
                asset.network(),
                detail,
                null,
                null,
                ports.surroundings().now()));
    }
}
