package dev.holdfast.core.usecase.audit;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.audit.Liabilities;
import dev.holdfast.core.domain.audit.Solvency;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.journal.BrokenJournal;
import dev.holdfast.core.domain.ledger.Funds;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.payout.GateRules;
import dev.holdfast.core.domain.registry.Register;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.ChainUnavailable;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.core.port.chain.DepositReadings;
import dev.holdfast.core.port.provider.Providers;
import dev.holdfast.core.port.store.Audits;
import dev.holdfast.core.port.store.Findings;
import dev.holdfast.core.port.store.Journal;
import dev.holdfast.core.port.store.Registry;
import dev.holdfast.core.usecase.journal.Orders;
import dev.holdfast.core.usecase.poller.PollReport;
import dev.holdfast.core.usecase.poller.Poller;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashSet;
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
public record Auditor(
        Orders orders,
        Journal<OrderFact> journal,
        Chains chains,
        Providers providers,
        Poller poller,
        StaleFindings staleFindings,
        UnseenDeposits unseenDeposits,
        EarlierRecords earlierRecords,
        Shortfalls shortfalls,
        Registry registry,
        Audits audits,
        Findings findings,
        InstantSource clock,
        Duration watchPeriod) {
    /** Stores its outcome, on which the next audit and the gate rely. */
    public Solvency audit(BooleanSupplier timeIsUp) {
        Solvency solvency = compare(timeIsUp);
        audits.store(solvency);
        return solvency;
    }

    private Solvency compare(BooleanSupplier timeIsUp) {
        List<String> problems = new ArrayList<>();
        chains.all().forEach(chain -> catchUp(chain, timeIsUp));
        Instant startedAt = clock.instant();
        Map<Boolean, List<Payment>> byCustody = paymentsWithMoney(problems, timeIsUp).stream()
                .collect(Collectors.partitioningBy(payment -> payment.rail().isCustodial()));
        List<Payment> payments = requireNonNull(byCustody.get(false));
        // Part of the books can neither show a shortfall nor clear one.
        if (timeIsUp.getAsBoolean()) {
            problems.add("Time ran out before every order was read");
            return new Solvency(
                    clock.instant(), shortfalls.update(List.of(), Set.of()), List.of(), problems, startedAt);
        }
        boolean booksAreWhole = problems.isEmpty();
        staleFindings.clear();
        List<Solvency.Line> lines = new ArrayList<>();
        Set<String> complete = new HashSet<>();
        for (Chain chain : chains.all()) {
            int earlierProblems = problems.size();
            try {
                lines.addAll(audit(chain, payments, problems, timeIsUp));
            } catch (ChainUnavailable | BrokenJournal problem) {
                problems.add(String.valueOf(problem.getMessage()));
            }
            if (booksAreWhole && problems.size() == earlierProblems)
                complete.add(chain.network().name());
        }
        List<Asset> unread = unreadAssets(payments);
        for (Asset asset : unread) {
            complete.remove(asset.network());
            problems.add(
                    chains.find(asset.network()).isEmpty()
                            ? "Money is owed on " + asset.network() + ", which has no RPC URL"
                            : "Money is owed in " + asset
                                    + ", which ChainDefinitions no longer defines as it was paid");
        }
        List<Solvency.Entrusted> entrusted = Provider.custodians()
                .flatMap(custodian -> entrustedTo(custodian, requireNonNull(byCustody.get(true))))
                .toList();
        return new Solvency(
                clock.instant(),
                shortfalls.update(lines, complete),
                entrusted,
                problems.stream().distinct().toList(),
                startedAt);
    }

    /** Those in which money is owed that no enabled chain can show. */
    private List<Asset> unreadAssets(List<Payment> payments) {
        return payments.stream()
                .flatMap(payment -> payment.allFunds().stream()
                        .filter(funds -> funds.inCustody().isPositive())
                        .map(Funds::asset)
                        .filter(asset -> chains.find(asset.network())
                                .filter(chain -> GateRules.isSameAsset(payment, asset, chain.network()))
                                .isEmpty()))
                .distinct()
                .toList();
    }

    /** So that a payment whose first transfer has only just become final is among those that are read. */
    private void catchUp(Chain chain, BooleanSupplier timeIsUp) {
        try {
            poller.pass(chain, timeIsUp);
        } catch (ChainUnavailable | BrokenJournal problem) {
            // The audit of this chain makes a pass of its own, and reports what goes wrong then.
        }
    }

    private Stream<Solvency.Entrusted> entrustedTo(Provider custodian, List<Payment> payments) {
        Map<Asset, Money> owed = new LinkedHashMap<>();
        payments.stream()
                .filter(payment -> payment.rail().custody() == custodian.custody())
                .flatMap(payment -> payment.allFunds().stream())
                .forEach(funds -> owed.merge(funds.asset(), funds.inCustody(), Money::plus));
        return owed.values().stream()
                .filter(Money::isPositive)
                .map(sum -> new Solvency.Entrusted(
                        sum, reportedBalance(custodian, sum.asset()).orElse(null)));
    }

    private Optional<Money> reportedBalance(Provider custodian, Asset asset) {
        try {
            return providers.get(custodian).balanceOf(asset);
        } catch (Refusal unavailable) {
            return Optional.empty();
        }
    }

    /** Those that are owed something, or may have something in their deposit address. */
    private List<Payment> paymentsWithMoney(List<String> problems, BooleanSupplier timeIsUp) {
        List<Payment> found = new ArrayList<>();
        for (Iterator<String> names = journal.names().iterator(); names.hasNext() && !timeIsUp.getAsBoolean(); ) {
            try {
                for (Payment payment :
                        orders.read(OrderId.ofJournal(names.next())).payments()) {
                    earlierRecords.pinSharedTransfers(payment);
                    if (Liabilities.involveMoney(payment) || isWatched(payment) || payment.isLiveCheckout())
                        found.add(payment);
                }
            } catch (BrokenJournal broken) {
                String detail = String.valueOf(broken.getMessage());
                problems.add(detail);
                findings.report(new Finding(
                        Finding.idOf(Finding.Kind.BROKEN_JOURNAL, broken.journal()),
                        Finding.Kind.BROKEN_JOURNAL,
                        "",
                        detail,
                        null,
                        null,
                        clock.instant()));
            }
        }
        return found;
    }

    private boolean isWatched(Payment payment) {
        return payment.rail().hasDepositAddress()
                && clock.instant().isBefore(payment.terms().expiresAt().plus(watchPeriod));
    }

    private List<Solvency.Line> audit(
            Chain chain, List<Payment> earlier, List<String> problems, BooleanSupplier timeIsUp) {
        Network network = chain.network();
        // Books every final transfer, and flags each outflow that no instruction explains.
        PollReport report = poller.pass(chain, timeIsUp);
        if (!report.isCaughtUp()) throw new ChainUnavailable(network.name(), "the poller has not caught up");
        earlierRecords.register(network, earlier);
        boolean passWasComplete = report.problems().isEmpty() && !timeIsUp.getAsBoolean();
        long block = report.tip().finalized().number();
        // The chain is read first, because nodes soon forget a block's state; the ledger can be wound back at leisure.
        DepositReadings readings = new DepositReadings(chain, block);
        Register register = registry.read();
        List<Holdings> holdings = new ArrayList<>();
        for (Token token : network.tokens()) {
            byPayer(earlier, token.asset(), network, register)
                    .forEach((wallet, payments) ->
                            holdings.add(Holdings.read(chain, token.asset(), wallet, payments, readings, block)));
        }
        if (passWasComplete)
            unseenDeposits.look(
                    network, earlier.stream().filter(this::isWatched).toList(), readings);
        List<Solvency.Line> lines = new ArrayList<>();
        for (Holdings held : holdings) {
            Asset asset = held.inWallet().asset();
            List<Payment> current = held.payments().stream().map(orders::reread).toList();
            Solvency.Line line = held.against(
                    asset.sum(current.stream().map(payment -> Liabilities.owedAt(payment, asset, block))), block);
            if (passWasComplete
                    || line.shortfall().isZero()
                    || line.shortfall().exceeds(Liabilities.handedOut(current, asset))) lines.add(line);
            else problems.add("The poller could not check the open payouts of " + asset + ", which may have been sent");
        }
        return lines;
    }

    private static Map<Address, List<Payment>> byPayer(
            List<Payment> payments, Asset asset, Network network, Register register) {
        Map<Address, List<Payment>> byWallet = new LinkedHashMap<>(Map.of(network.escrowWallet(), new ArrayList<>()));
        for (Payment payment : payments) {
            if (payment.funds(asset).paid().isPositive() && GateRules.isSameAsset(payment, asset, network))
                byWallet.computeIfAbsent(
                                register.payerFor(payment.rail().wallet(), network)
                                        .address(),
                                wallet -> new ArrayList<>())
                        .add(payment);
        }
        return byWallet;
    }
}
