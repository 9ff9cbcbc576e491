package dev.holdfast.core.usecase.audit;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.audit.Liabilities;
import dev.holdfast.core.domain.audit.Solvency;
import dev.holdfast.core.domain.chain.Transfer;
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
import dev.holdfast.core.port.provider.Providers;
import dev.holdfast.core.port.store.Audits;
import dev.holdfast.core.port.store.Findings;
import dev.holdfast.core.port.store.Journal;
import dev.holdfast.core.port.store.Registry;
import dev.holdfast.core.usecase.journal.Orders;
import dev.holdfast.core.usecase.transfer.TransferNumbering;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Compares what the ledger owes with what the chain holds. It reads the journals themselves, not the views. */
public record Auditor(
        Orders orders,
        Journal<OrderFact> journal,
        Chains chains,
        Providers providers,
        ChainAudit chainAudit,
        StaleFindings staleFindings,
        UnseenDeposits unseenDeposits,
        TransferNumbering numbering,
        Shortfalls shortfalls,
        Registry registry,
        Audits audits,
        Findings findings,
        InstantSource clock) {
    /** Stores its outcome, on which the next audit and the gate rely. */
    public Solvency audit(BooleanSupplier timeIsUp) {
        Solvency solvency = compare(timeIsUp);
        audits.store(solvency);
        return solvency;
    }

    private Solvency compare(BooleanSupplier timeIsUp) {
        List<String> problems = new ArrayList<>();
        chains.all().forEach(chain -> chainAudit.catchUp(chain, timeIsUp));
        // Before the books, so that they hold all that was booked before any move which it shows.
        Register register = registry.read();
        Set<Transfer> unclaimed = chainAudit.unclaimedTransfers();
        Map<Boolean, List<Payment>> byCustody = paymentsWithMoney(problems, timeIsUp).stream()
                .collect(Collectors.partitioningBy(payment -> payment.rail().isCustodial()));
        List<Payment> payments = requireNonNull(byCustody.get(false));
        // Part of the books can neither show a shortfall nor clear one.
        if (timeIsUp.getAsBoolean()) {
            problems.add("Time ran out before every order was read");
            return new Solvency(
                    clock.instant(), shortfalls.update(List.of(), Set.of()), List.of(), problems, List.of());
        }
        boolean booksAreWhole = problems.isEmpty();
        staleFindings.clear();
        List<Solvency.Line> lines = new ArrayList<>();
        Set<String> complete = new TreeSet<>();
        for (Chain chain : chains.all()) {
            int earlierProblems = problems.size();
            try {
                lines.addAll(chainAudit.lines(
                        chain, new ChainAudit.Books(payments, register, unclaimed), problems, timeIsUp));
            } catch (ChainUnavailable | BrokenJournal problem) {
                problems.add(String.valueOf(problem.getMessage()));
            }
            if (booksAreWhole && problems.size() == earlierProblems)
                complete.add(chain.network().name());
        }
        for (Asset asset : unreadAssets(payments)) {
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
                List.copyOf(complete));
    }

    /** Those in which money is owed that no enabled chain can show. */
    private List<Asset> unreadAssets(List<Payment> payments) {
        Register register = registry.read();
        return payments.stream()
                .flatMap(payment -> payment.allFunds().stream()
                        .filter(funds -> funds.inCustody().isPositive())
                        .map(Funds::asset)
                        .filter(asset -> chains.find(asset.network())
                                .filter(chain -> GateRules.isSameAsset(payment, asset, chain.network())
                                        && !register.contradicts(chain.network(), asset))
                                .isEmpty()))
                .distinct()
                .toList();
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
                    numbering.adoptSharedTransfers(payment);
                    if (Liabilities.involveMoney(payment)
                            || unseenDeposits.isWatched(payment)
                            || payment.isLiveCheckout()) found.add(payment);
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
}
