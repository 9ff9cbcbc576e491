package dev.holdfast.core.payin;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.Policy;
import dev.holdfast.core.Ports;
import dev.holdfast.core.chain.Address;
import dev.holdfast.core.chain.Chain;
import dev.holdfast.core.chain.Transfer;
import dev.holdfast.core.chain.TransferId;
import dev.holdfast.core.chain.TxHash;
import dev.holdfast.core.journal.Command;
import dev.holdfast.core.journal.Decision;
import dev.holdfast.core.keys.Marks;
import dev.holdfast.core.money.Asset;
import dev.holdfast.core.money.Money;
import dev.holdfast.core.order.Orders;
import dev.holdfast.core.order.Payment;
import dev.holdfast.core.order.PaymentFact.ProviderNoted;
import dev.holdfast.core.provider.PayInStatus;
import dev.holdfast.core.provider.PayInStatus.Depth;
import dev.holdfast.core.provider.PayInStatus.Report;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Acts on what a provider says about a payment. Where we can read the asset, a report only says where to look. Elsewhere
 * the provider is the evidence, and each deposit counts at its own coin and amount, never by the invoice's status.
 */
public final class ProviderReports {
    /** Replayed webhooks must not grow a journal without bound. */
    private static final int MAX_NOTES = 30;
    /**
     * Polling shows a deposit from its first confirmation and never says how deep it is. If no callback comes, time
     * stands in for depth: about three blocks of the slowest coins.
     */
    private static final Duration SLOW_CHAIN_WAIT = Duration.ofMinutes(30);

    private static final Duration FAST_CHAIN_WAIT = Duration.ofMinutes(2);
    private static final Set<String> FAST_CHAINS = Set.of("tron", "solana", "ton", "xrp", "lightning");

    private final Ports ports;
    private final Orders orders;
    private final ProviderInvoices invoices;
    private final Hints hints;
    private final Booking booking;

    public ProviderReports(Ports ports, Policy policy) {
        this.ports = ports;
        this.orders = new Orders(ports);
        this.invoices = new ProviderInvoices(ports);
        this.hints = new Hints(ports, policy);
        this.booking = new Booking(ports, policy);
    }

    /** What came of one report, from least to most settled. */
    public enum Standing {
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
    public List<Standing> onWebhook(Command command, Payment payment, PayInStatus status, Instant receivedAt) {
        List<Report> listed = asListed(payment, status.reports());
        List<Standing> standings = new ArrayList<>(apply(command, payment, listed, receivedAt));
        if (listed.size() < status.reports().size()) standings.add(Standing.UNPROVEN);
        note(command, payment, status, receivedAt);
        return standings;
    }

    /** Polling gives no dates. What the first look after the deadline finds gets the benefit of the doubt. */
    public List<Standing> onPoll(Command command, Payment payment, PayInStatus status) {
        Instant now = ports.surroundings().now();
        Instant deadline = payment.terms().expiresAt();
        Marks marks = ports.keys().marks();
        String looked = "overdue:" + payment.id();
        boolean firstLookSince = payment.isOpen() && now.isAfter(deadline) && !marks.isSeen(looked);
        List<Standing> standings = apply(command, payment, status.reports(), firstLookSince ? deadline : now);
        // Only now, since a look that stopped halfway has not dated all that it found.
        if (firstLookSince) marks.firstSeen(looked, now);
        if (!status.reports().isEmpty()) note(command, payment, status, null);
        return standings;
    }

    /**
     * SHKeeper's signing key travels in clear beside each signature, so a callback alone creates no money: what we cannot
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

    private List<Standing> apply(Command command, Payment payment, List<Report> reports, Instant seenAt) {
        List<Standing> standings = new ArrayList<>();
        for (Report report : reports) {
            Payment current = standings.isEmpty()
                    ? payment
                    : orders.read(payment.orderId()).payment(payment.id());
            Money amount = report.amount();
            Asset asset = amount == null ? payment.asset() : amount.asset();
            Optional<Chain> chain = ports.chains().reading(asset).filter(readable -> isRead(payment, asset));
            if (invoices.isCountedByAnotherAttempt(payment, report.txHash())) standings.add(Standing.BOOKED);
            else if (chain.isPresent()) standings.add(lookUp(command, current, chain.get(), report.txHash()));
            else if (amount != null && amount.isPositive() && !isRead(payment, asset))
                standings.add(believe(command, current, report, amount, seenAt));
            else standings.add(Standing.UNPROVEN);
        }
        return standings;
    }

    /** An invoice keeps the kind of evidence that it began with, so that no deposit is booked under both. */
    private boolean isRead(Payment payment, Asset asset) {
        if (payment.rail().providerIsEvidence()) return false;
        return asset.equals(payment.asset()) || ports.chains().reading(asset).isPresent();
    }

    private Standing lookUp(Command command, Payment payment, Chain chain, TxHash txHash) {
        if (payment.hasReceivedIn(txHash)) return Standing.BOOKED;
        if (!txHash.isEvm()) return Standing.UNPROVEN;
        return switch (hints.look(command, payment, chain, txHash)) {
            case BOOKED -> Standing.BOOKED;
            case NOT_FINAL -> Standing.FOLLOWED;
            case NOT_FOUND, PAYS_NOTHING, UNSIGNED -> Standing.UNPROVEN;
        };
    }

    private Standing believe(Command command, Payment payment, Report report, Money amount, Instant seenAt) {
        String network = amount.asset().network();
        TransferId id = TransferId.reported(
                network, report.txHash(), payment.id() + amount.asset().token());
        if (payment.hasReceived(id)) return Standing.BOOKED;
        Transfer transfer = new Transfer(id, Address.ZERO, payment.rail().receiver(), amount, 0);
        // It may never be mined, so it neither counts as in time nor holds the payment open.
        if (report.depth() == Depth.UNMINED) return Standing.UNMINED;
        Instant firstSeen = ports.keys().marks().firstSeen("seen:" + id, seenAt);
        if (!isDeep(report, id)) {
            orders.change(
                    payment.orderId(),
                    command,
                    (order, now) -> Crediting.sight(order.payment(payment.id()), transfer, 1));
            return Standing.WAITING;
        }
        Instant recordedAt = report.recordedAt();
        booking.bookReported(
                command,
                payment,
                transfer,
                recordedAt != null && recordedAt.isBefore(firstSeen) ? recordedAt : firstSeen);
        return Standing.BOOKED;
    }

    private boolean isDeep(Report report, TransferId id) {

        // A native coin leaves no log, but on a chain that we read its transaction can still be seen to be final.
        Optional<Chain> chain = ports.chains().find(id.network());
        if (chain.isPresent()) return chain.get().succeededFinally(id.txHash());
        if (report.depth() == Depth.DEEP) return true;
        Instant now = ports.surroundings().now();
        Instant minedAt = ports.keys().marks().firstSeen("mined:" + id, now);
        return !now.isBefore(minedAt.plus(FAST_CHAINS.contains(id.network()) ? FAST_CHAIN_WAIT : SLOW_CHAIN_WAIT));
    }

    private void note(Command command, Payment payment, PayInStatus status, @Nullable Instant webhookAt) {
        orders.change(payment.orderId(), command, (order, now) -> {
            Payment current = order.payment(payment.id());
            // A delivery that is tried again must not write over what was learnt since.
            if (webhookAt != null
                    && current.lastWebhookAt()
                            .filter(last -> !last.isBefore(webhookAt))
                            .isPresent()) return Decision.nothing();
            boolean news = !current.providerDetails()
                            .entrySet()
                            .containsAll(status.details().entrySet())
                    || (webhookAt != null && current.lastWebhookAt().isEmpty());
            return news && current.providerNotes() < MAX_NOTES
                    ? Decision.of(new ProviderNoted(payment.id(), status.details(), webhookAt))
                    : Decision.nothing();
        });
    }
}
