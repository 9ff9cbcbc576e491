package dev.holdfast.core.reconcile;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.Policy;
import dev.holdfast.core.Ports;
import dev.holdfast.core.journal.Command;
import dev.holdfast.core.keys.Alias;
import dev.holdfast.core.keys.Directory;
import dev.holdfast.core.keys.Finding;
import dev.holdfast.core.keys.Findings;
import dev.holdfast.core.keys.PaymentRef;
import dev.holdfast.core.order.ExternalIds;
import dev.holdfast.core.order.Instruction;
import dev.holdfast.core.order.Order;
import dev.holdfast.core.order.Orders;
import dev.holdfast.core.order.Payment;
import dev.holdfast.core.order.Provider;
import dev.holdfast.core.payin.ProviderReports;
import dev.holdfast.core.payin.ProviderReports.Standing;
import dev.holdfast.core.payout.ProviderPayouts;
import dev.holdfast.core.provider.Notice;
import dev.holdfast.core.provider.PayInStatus;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Acts on a stored webhook. It is safe to repeat, and to do in any order with the poller and the reconciler. */
public final class Webhooks {
    /** Longer than the reconciler ever leaves between two looks at an invoice, one of which may yet book it. */
    private static final Duration UNPROVEN_GRACE = Duration.ofDays(2);

    private static final int LONGEST_DETAIL = 700;

    private final Ports ports;
    private final Orders orders;
    private final ProviderReports reports;
    private final ProviderPayouts payouts;

    public Webhooks(Ports ports, Policy policy) {
        this.ports = ports;
        this.orders = new Orders(ports);
        this.reports = new ProviderReports(ports, policy);
        this.payouts = new ProviderPayouts(ports);
    }

    /** What a delivery came to. */
    public enum Verdict {
        PROCESSED,
        /** It names a deposit that is not deep enough yet. */
        WAITING,
        /** It names a transaction that the chain does not bear out, at least not yet. */
        UNPROVEN,
        /** Nothing of ours has its id, at least not yet. */
        UNMATCHED,
        IGNORED
    }

    /** {@code matchedId} is the payment or instruction that it was about. */
    public record Result(
            Verdict verdict,
            @Nullable String matchedId,
            @Nullable String detail) {}

    public Result handle(Provider provider, Notice notice, Instant receivedAt) {
        if (notice instanceof Notice.Noise noise) return new Result(Verdict.IGNORED, null, noise.reason());
        Command command = Command.system("webhook " + provider.id());
        Optional<PaymentRef> ref = locate(provider, requireNonNull(notice.subject()));
        Optional<Order> order = ref.map(found -> orders.read(found.order()));
        String id = ref.map(PaymentRef::paymentId).orElse("");

        Optional<Instruction> instruction = order.flatMap(found -> found.findInstruction(id))
                .filter(found -> found.plan().method().provider() == provider);
        if (instruction.isPresent()) {
            payouts.follow(command, instruction.get());
            return new Result(Verdict.PROCESSED, id, null);
        }
        Optional<Payment> payment = order.flatMap(found -> found.findPayment(id))
                .filter(found -> found.rail().provider() == provider);
        if (payment.isEmpty() || !(notice instanceof Notice.AboutPayIn payIn))
            return new Result(Verdict.UNMATCHED, null, null);
        List<Standing> standings = reports.onWebhook(command, payment.get(), payIn.status(), receivedAt);
        if (provider == Provider.SHKEEPER && ports.surroundings().now().isAfter(receivedAt.plus(UNPROVEN_GRACE)))
            review(payment.get(), payIn.status(), standings.contains(Standing.UNPROVEN));
        if (standings.contains(Standing.UNPROVEN)) return new Result(Verdict.UNPROVEN, id, null);
        return new Result(standings.contains(Standing.WAITING) ? Verdict.WAITING : Verdict.PROCESSED, id, null);
    }

    /** Nobody reads the custodian's wallet, so a deposit that could not be booked would otherwise leave no trace. */
    private void review(Payment payment, PayInStatus status, boolean unproven) {
        String hashes =
                status.reports().stream().map(report -> report.txHash().value()).collect(Collectors.joining(", "));
        String id = Finding.idOf(
                Finding.Kind.UNBOOKED_TRANSFER,
                "callback:" + payment.id() + ":" + Integer.toHexString(hashes.hashCode()));
        Findings findings = ports.keys().findings();
        if (!unproven) {
            findings.clear(id);
            return;
        }
        findings.report(new Finding(
                id,
                Finding.Kind.UNBOOKED_TRANSFER,
                payment.asset().network(),
                "SHKeeper announced a deposit that could not be booked, among "
                        + hashes.substring(0, Math.min(hashes.length(), LONGEST_DETAIL)),
                null,
                payment.id(),
                ports.surroundings().now()));
    }

    /** Request Network names its own id, and SHKeeper ours or the one that an older system gave it. */
    private Optional<PaymentRef> locate(Provider provider, String subject) {
        Directory directory = ports.keys().directory();
        return provider == Provider.SHKEEPER
                ? ExternalIds.holderOf(directory, subject)
                : directory.find(Alias.ofProviderId(provider, subject));
    }
}
