package dev.holdfast.core.usecase.payin;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TransferId;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentRef;
import dev.holdfast.core.domain.payin.PaymentEdits;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.core.port.provider.Invoices;
import dev.holdfast.core.port.provider.PayInStatus;
import dev.holdfast.core.port.provider.PayInStatus.Depth;
import dev.holdfast.core.port.provider.PayInStatus.Report;
import dev.holdfast.core.port.provider.Providers;
import dev.holdfast.core.port.store.SeenMarkers;
import dev.holdfast.core.usecase.journal.Orders;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Acts on what a provider says about a payment. Where we can read the asset, a report only says where to look. Elsewhere
 * the provider is the evidence, and each deposit counts at its own coin and amount, never by the invoice's status.
 */
public record ProviderReports(
        Orders orders,
        Chains chains,
        Providers providers,
        Invoices invoices,
        ReportedTransactions transactions,
        Booking booking,
        SeenMarkers seen,
        InstantSource clock) {
    /** What came of one report, from least to most settled. */
    public enum ReportStatus {
        /** The chain does not bear it out. */
        UNPROVEN,
        UNMINED,
        /** Not deep enough, and only another report will book it. */
        WAITING,
        /** Not final, and the poller follows it. */
        FOLLOWED,
        BOOKED
    }

    /** {@code receivedAt} is when the webhook came, however much later it is handled. */
    public List<ReportStatus> onWebhook(Command command, Payment payment, PayInStatus status, Instant receivedAt) {
        List<Report> listed = asListed(payment, status.reports());
        List<ReportStatus> statuses = new ArrayList<>(apply(command, payment, listed, receivedAt));
        if (listed.size() < status.reports().size()) statuses.add(ReportStatus.UNPROVEN);
        note(command, payment, status, receivedAt);
        return statuses;
    }

    /** Polling gives no dates. What the first look after the deadline finds gets the benefit of the doubt. */
    public List<ReportStatus> onPoll(Command command, Payment payment, PayInStatus status) {
        Instant now = clock.instant();
        Instant deadline = payment.terms().expiresAt();

        String looked = "overdue:" + payment.id();
        boolean firstLookSince = payment.isOpen() && now.isAfter(deadline) && !seen.isSeen(looked);
        List<ReportStatus> statuses = apply(command, payment, status.reports(), firstLookSince ? deadline : now);
        // Only now, since a look that stopped halfway has not dated all that it found.
        if (firstLookSince) seen.firstSeen(looked, now);
        if (!status.reports().isEmpty()) note(command, payment, status, null);
        return statuses;
    }

    /**
     * A provider's signing key can travel in clear beside each signature, so a callback alone creates no money: what we cannot
     * read ourselves must be on the invoice too, and counts at the invoice's amount. The callback adds depth and date.
     */
    private List<Report> asListed(Payment payment, List<Report> reports) {
        Predicate<Report> needsBelief = report -> report.amount() != null
                && report.depth() != Depth.UNMINED
                && !isRead(payment, report.amount().asset());
        if (reports.stream().noneMatch(needsBelief)) return reports;
        List<Report> listed = invoices.statusOf(payment).reports();
        return reports.stream()
                .flatMap(report -> !needsBelief.test(report)
                        ? Stream.of(report)
                        : listed.stream()
                                .filter(entry -> entry.depth() != Depth.UNMINED
                                        && entry.txHash().equals(report.txHash())
                                        && requireNonNull(entry.amount())
                                                .asset()
                                                .equals(requireNonNull(report.amount())
                                                        .asset()))
                                .limit(1)
                                .map(entry -> new Report(
                                        entry.txHash(), entry.amount(), report.depth(), report.recordedAt())))
                .toList();
    }

    private List<ReportStatus> apply(Command command, Payment payment, List<Report> reports, Instant seenAt) {
        List<ReportStatus> statuses = new ArrayList<>();

        for (Report report : reports) {
            Payment current = statuses.isEmpty() ? payment : orders.reread(payment);
            Money amount = report.amount();
            Asset asset = amount == null ? payment.asset() : amount.asset();
            Optional<Chain> chain = chains.reading(asset).filter(readable -> isRead(payment, asset));
            // Asked for each report, since the invoice can change hands while an earlier one is booked.
            if (invoices.countedElsewhere(payment).contains(report.txHash())) statuses.add(ReportStatus.BOOKED);
            else if (chain.isPresent()) statuses.add(lookUp(command, current, chain.get(), report.txHash()));
            else if (amount != null && amount.isPositive() && !isRead(payment, asset))
                statuses.add(believe(command, current, report, amount, seenAt));
            else statuses.add(ReportStatus.UNPROVEN);
        }
        return statuses;
    }

    /** An invoice keeps the kind of evidence that it began with, so that no deposit is booked under both. */
    private boolean isRead(Payment payment, Asset asset) {
        if (payment.rail().providerIsEvidence()) return false;
        return asset.equals(payment.asset()) || chains.reading(asset).isPresent();
    }

    private ReportStatus lookUp(Command command, Payment payment, Chain chain, TxHash txHash) {
        if (payment.hasReceivedIn(txHash)) return ReportStatus.BOOKED;
        if (!txHash.isEvm()) return ReportStatus.UNPROVEN;
        return switch (transactions.checkAndBook(command, payment, chain, txHash)) {
            case BOOKED -> ReportStatus.BOOKED;
            case NOT_FINAL -> ReportStatus.FOLLOWED;
            case NOT_FOUND, PAYS_NOTHING, UNSIGNED -> ReportStatus.UNPROVEN;
        };
    }

    private ReportStatus believe(Command command, Payment payment, Report report, Money amount, Instant seenAt) {
        String network = amount.asset().network();
        TransferId id = TransferId.reported(
                network, report.txHash(), payment.id() + amount.asset().token());
        if (payment.hasReceived(id)) return ReportStatus.BOOKED;
        Transfer transfer = new Transfer(id, Address.ZERO, payment.rail().receiver(), amount, 0);
        // It may never be mined, so it neither counts as in time nor holds the payment open.
        if (report.depth() == Depth.UNMINED) return ReportStatus.UNMINED;
        Instant firstSeen = seen.firstSeen("seen:" + id, seenAt);
        if (!isDeep(payment, report, id)) {
            booking.show(command, payment, transfer, 1);
            return ReportStatus.WAITING;
        }
        Instant recordedAt = report.recordedAt();
        booking.bookReported(
                command,
                payment,
                transfer,
                recordedAt != null && recordedAt.isBefore(firstSeen) ? recordedAt : firstSeen);
        return ReportStatus.BOOKED;
    }

    private boolean isDeep(Payment payment, Report report, TransferId id) {

        // A native coin leaves no log, but on a chain that we read its transaction can still be seen to be final.
        Optional<Chain> chain = chains.find(id.network());
        if (chain.isPresent()) return chain.get().succeededFinally(id.txHash());
        if (report.depth() == Depth.DEEP) return true;
        // Polling never says how deep a deposit is. If no callback comes, time stands in for depth.
        Instant now = clock.instant();
        Instant minedAt = seen.firstSeen("mined:" + id, now);
        return !now.isBefore(
                minedAt.plus(providers.get(payment.rail().provider()).confirmationTime(id.network())));
    }

    private void note(Command command, Payment payment, PayInStatus status, @Nullable Instant webhookAt) {
        orders.updateFound(
                PaymentRef.to(payment),
                command,
                (current, now) -> PaymentEdits.noteProvider(current, status.details(), webhookAt));
    }
}
