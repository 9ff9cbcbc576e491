package dev.holdfast.core.usecase.audit;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.audit.Liabilities;
import dev.holdfast.core.domain.audit.Solvency;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.journal.BrokenJournal;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.ChainUnavailable;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.core.port.chain.Teller;
import dev.holdfast.core.port.provider.Providers;
import dev.holdfast.core.port.store.Findings;
import dev.holdfast.core.port.store.Journal;
import dev.holdfast.core.usecase.journal.Orders;
import dev.holdfast.core.usecase.poller.DepositReadings;
import dev.holdfast.core.usecase.poller.PollReport;
import dev.holdfast.core.usecase.poller.Poller;
import java.time.Duration;
import java.time.InstantSource;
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
public record Auditor(
        Orders orders,
        Journal<OrderFact> journal,
        Chains chains,
        Providers providers,
        Poller poller,
        StaleFindings staleFindings,
        UnseenDeposits unseenDeposits,
        Findings findings,
        InstantSource clock,
        Duration watchPeriod) {
    public Solvency audit(BooleanSupplier timeIsUp) {
        List<String> problems = new ArrayList<>();
        chains.all().forEach(chain -> catchUp(chain, timeIsUp));
        Map<Boolean, List<Payment>> byCustody = paymentsWithMoney(problems, timeIsUp).stream()
                .collect(Collectors.partitioningBy(payment -> payment.rail().isCustodial()));
        List<Payment> payments = requireNonNull(byCustody.get(false));
        // Part of the books can neither show a shortfall nor clear one.
        if (timeIsUp.getAsBoolean()) {
            problems.add("Time ran out before every order was read");
            return new Solvency(clock.instant(), List.of(), List.of(), problems);
        }
        staleFindings.clear();
        List<Solvency.Line> lines = new ArrayList<>();
        for (Chain chain : chains.all()) {
            try {
                lines.addAll(audit(chain, payments, problems, timeIsUp));
            } catch (ChainUnavailable | BrokenJournal problem) {
                problems.add(String.valueOf(problem.getMessage()));
            }
        }
        Set<String> enabled =
                chains.all().stream().map(chain -> chain.network().name()).collect(Collectors.toSet());
        payments.stream()
                .flatMap(payment -> payment.allFunds().stream())
                .filter(funds -> funds.inCustody().isPositive()
                        && !enabled.contains(funds.asset().network()))
                .map(funds -> "Money is owed on " + funds.asset().network() + ", which has no RPC URL")
                .distinct()
                .forEach(problems::add);
        lines.forEach(this::review);
        return new Solvency(
                clock.instant(),
                lines,
                Provider.custodians()
                        .flatMap(custodian -> entrustedTo(custodian, requireNonNull(byCustody.get(true))))
                        .toList(),
                problems);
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
                orders.read(OrderId.ofJournal(names.next())).payments().stream()
                        .filter(payment -> Liabilities.involveMoney(payment) || isWatched(payment))
                        .forEach(found::add);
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
            List<Payment> current = payments.stream().map(orders::reread).toList();
            Money owed = asset.sum(current.stream().map(payment -> Liabilities.owedAt(payment, asset, block)));
            Solvency.Line line = new Solvency.Line(held.escrowWallet(), block, owed, held.inWallet(), held.unswept());
            if (passWasComplete
                    || line.shortfall().isZero()
                    || line.shortfall().exceeds(Liabilities.handedOut(current, asset))) lines.add(line);
            else problems.add("The poller could not check the open payouts of " + asset + ", which may have been sent");
        });
        return lines;
    }

    private static Money unswept(
            Chain chain, Asset asset, List<Payment> payments, long block, DepositReadings readings) {
        List<Payment> withAddress = payments.stream()
                .filter(payment -> payment.rail().hasDepositAddress())
                .toList();
        Map<String, Teller.Deposit> deposits = readings.readWhereDeployed(asset, withAddress);
        return asset.sum(withAddress.stream().map(payment -> {
            Teller.Deposit deposit = deposits.get(payment.id());
            // Money sent on the wrong chain can lie there before any Teller does.
            return deposit == null ? chain.balanceOf(asset, payment.rail().receiver(), block) : deposit.unswept();
        }));
    }

    private void review(Solvency.Line line) {
        Asset asset = line.asset();
        String id =
                Finding.idOf(Finding.Kind.SHORTFALL, asset.network() + ":" + asset.token() + ":" + line.escrowWallet());

        findings.clear(id);
        if (line.shortfall().isZero()) return;
        String detail = "At block %d the ledger owes %s and the chain holds %s: %s short"
                .formatted(
                        line.block(),
                        line.owed(),
                        line.onChain().plain(),
                        line.shortfall().plain());
        findings.report(new Finding(id, Finding.Kind.SHORTFALL, asset.network(), detail, null, null, clock.instant()));
    }
}
