package dev.holdfast.core.usecase.audit;

import dev.holdfast.core.domain.audit.Liabilities;
import dev.holdfast.core.domain.audit.Solvency;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.journal.BrokenJournal;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.payout.GateRules;
import dev.holdfast.core.domain.payout.Stranded;
import dev.holdfast.core.domain.registry.Register;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.ChainUnavailable;
import dev.holdfast.core.port.chain.DepositReadings;
import dev.holdfast.core.port.store.Findings;
import dev.holdfast.core.usecase.custody.Registrations;
import dev.holdfast.core.usecase.journal.Orders;
import dev.holdfast.core.usecase.poller.PollReport;
import dev.holdfast.core.usecase.poller.Poller;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Holds the books against one chain, at one final block. */
public record ChainAudit(
        Orders orders,
        Poller poller,
        Registrations registrations,
        UnseenDeposits unseenDeposits,
        Shortfalls shortfalls,
        Findings findings) {
    /** The payments that may have money, and what was known just before they were read. */
    record Books(List<Payment> payments, Register register, Set<Transfer> unclaimed) {}

    /** So that a payment whose first transfer has only just become final is among those that are read. */
    void catchUp(Chain chain, BooleanSupplier timeIsUp) {
        try {
            poller.pass(chain, timeIsUp);
        } catch (ChainUnavailable | BrokenJournal problem) {
            // The audit of this chain makes a pass of its own, and reports what goes wrong then.
        }
    }

    Set<Transfer> unclaimedTransfers() {
        return findings.open(Finding.idOf(Finding.Kind.UNCLAIMED_TRANSFER, "")).stream()
                .flatMap(finding -> Stream.ofNullable(finding.transfer()))
                .collect(Collectors.toSet());
    }

    /** One per asset and paying wallet. A line that cannot be trusted is left out, and said so in {@code problems}. */
    List<Solvency.Line> lines(Chain chain, Books books, List<String> problems, BooleanSupplier timeIsUp) {
        Network network = chain.network();
        // Books every final transfer, and flags each outflow that no instruction explains.
        PollReport report = poller.pass(chain, timeIsUp);
        if (!report.isCaughtUp()) throw new ChainUnavailable(network.name(), "the poller has not caught up");
        boolean passWasComplete = report.problems().isEmpty() && !timeIsUp.getAsBoolean();
        long block = report.tip().finalized().number();
        shortfalls.requireNoneIsNewerThan(network.name(), block);
        registrations.adopt(books.payments(), chain);

        // The chain is read first, because nodes soon forget a block's state; the ledger can be wound back at leisure.
        DepositReadings readings = new DepositReadings(chain, block);
        List<Holdings> holdings = new ArrayList<>();
        for (Token token : network.tokens()) {
            byPayer(books, token.asset(), network)
                    .forEach((wallet, payments) ->
                            holdings.add(Holdings.read(chain, token.asset(), wallet, payments, readings, block)));
        }
        if (passWasComplete)
            unseenDeposits.look(
                    network,
                    books.payments().stream()
                            .filter(payment -> unseenDeposits.isWatched(payment) && !payment.disagreesWith(network))
                            .toList(),
                    readings);

        Set<Transfer> unclaimed = new HashSet<>(books.unclaimed());
        unclaimed.addAll(unclaimedTransfers());
        boolean payoutsAreKnown = passWasComplete
                && findings.open(Finding.idOf(Finding.Kind.UNPROVEN_PAYOUT, "")).stream()
                        .noneMatch(finding -> finding.network().equals(network.name()));
        List<Solvency.Line> lines = new ArrayList<>();
        for (Holdings held : holdings) {
            Asset asset = held.inWallet().asset();
            List<Payment> current = held.payments().stream().map(orders::reread).toList();
            Money owed = asset.sum(current.stream()
                    .map(payment -> Liabilities.owedAt(payment, asset, block)
                            .above(Stranded.of(payment, asset, books.register(), network)
                                    .keptFrom(held.wallet(), payment, block))));
            Solvency.Line line = held.against(owed, unclaimed, block);
            if (payoutsAreKnown
                    || line.shortfall().isZero()
                    || line.shortfall().exceeds(Liabilities.handedOut(current, asset))) lines.add(line);
            else problems.add("The poller could not check the open payouts of " + asset + ", which may have been sent");
        }
        return lines;
    }

    private static Map<Address, List<Payment>> byPayer(Books books, Asset asset, Network network) {
        Map<Address, List<Payment>> byWallet = new LinkedHashMap<>(Map.of(network.escrowWallet(), new ArrayList<>()));
        for (Payment payment : books.payments()) {
            // What funds an open checkout during the audit is in the wallet's balance, so it must be owed too.
            boolean mayBePaidMeanwhile = payment.isOpen()
                    && !payment.rail().hasOwnAddress()
                    && payment.asset().equals(asset);
            if ((mayBePaidMeanwhile || payment.funds(asset).paid().isPositive())
                    && GateRules.isSameAsset(payment, asset, network))
                byWallet.computeIfAbsent(
                                books.register()
                                        .payerFor(payment.rail().wallet(), network)
                                        .address(),
                                wallet -> new ArrayList<>())
                        .add(payment);
        }
        return byWallet;
    }
}
