package dev.holdfast.core.domain.payin;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.order.Access;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentFact.MetadataSet;
import dev.holdfast.core.domain.order.PaymentFact.PayerClaimed;
import dev.holdfast.core.domain.order.PaymentFact.PayerProven;
import dev.holdfast.core.domain.order.PaymentFact.ProviderNoted;
import dev.holdfast.core.domain.order.PaymentFact.RefundAddressStated;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.payout.InstructionRules;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Changes to a payment that move no money. Each kind has a limit, so that nobody can grow a journal without bound. */
public final class PaymentEdits {
    private static final int MAX_EDITS = 30;
    private static final int MAX_PROVIDER_NOTES = 30;
    private static final int MAX_METADATA_CHARS = 16_384;

    private PaymentEdits() {}

    public static Decision<OrderFact> stateRefundAddress(Payment payment, Actor actor, Address address) {
        if (payment.refundAddress().equals(Optional.of(address))) return Decision.nothing();
        // Links get forwarded and logged, so one can name a first address but never redirect a refund.
        Access.require(
                Access.isBuyer(actor, payment)
                        || (Access.holdsLink(actor, payment)
                                && payment.refundAddress().isEmpty()),
                "the buyer");
        // The first is exempt from the limit: a refund must always be possible.
        if (payment.refundAddress().isPresent()) requireEditable(payment);
        Decision<OrderFact> decision = Decision.of(new RefundAddressStated(payment.id(), address));
        for (Instruction instruction : payment.instructions()) {
            if (instruction.plan().kind() == Plan.Kind.REFUND)
                decision = decision.and(InstructionRules.stop(instruction, "The buyer changed their refund address"));
        }
        return decision;
    }

    public static Decision<OrderFact> setMetadata(Payment payment, Map<String, String> entries) {
        if (payment.metadata().entrySet().containsAll(entries.entrySet())) return Decision.nothing();
        requireFewerThanMax(payment.metadataEdits());
        Map<String, String> merged = new HashMap<>(payment.metadata());
        merged.putAll(entries);
        requireSmall(merged);
        return Decision.of(new MetadataSet(payment.id(), entries));
    }

    public static void requireSmall(Map<String, String> metadata) {
        if (metadata.entrySet().stream()
                        .mapToInt(entry ->
                                entry.getKey().length() + entry.getValue().length())
                        .sum()
                > MAX_METADATA_CHARS) {
            throw Refusal.badInput(
                    "metadata_too_large",
                    "metadata",
                    "metadata can hold at most " + MAX_METADATA_CHARS + " characters");
        }
    }

    /** Notes what the buyer says about a direct payment. It proves nothing. */
    public static Decision<OrderFact> claimPayer(Payment payment, @Nullable Address wallet, @Nullable TxHash txHash) {
        boolean known = (wallet == null || payment.claimedWallet().equals(Optional.of(wallet)))
                && (txHash == null || payment.claimedTxHash().equals(Optional.of(txHash)));
        if (known || !payment.rail().isDirect()) return Decision.nothing();
        requireEditable(payment);
        return Decision.of(new PayerClaimed(payment.id(), wallet, txHash));
    }

    /** {@code payer} has signed the payment's claim message. */
    public static Decision<OrderFact> provePayer(Payment payment, Address payer) {
        if (payment.payers().contains(payer)) return Decision.nothing();
        requireEditable(payment);
        return Decision.of(new PayerProven(payment.id(), payer));
    }

    /** Keeps what a provider says, for display. {@code webhookAt} is null if we asked. */
    public static Decision<OrderFact> noteProvider(
            Payment payment, Map<String, String> details, @Nullable Instant webhookAt) {
        // A delivery that is tried again must not write over what was learnt since.
        if (webhookAt != null
                && payment.lastWebhookAt()
                        .filter(last -> !last.isBefore(webhookAt))
                        .isPresent()) return Decision.nothing();
        boolean news = !payment.providerDetails().entrySet().containsAll(details.entrySet())
                || (webhookAt != null && payment.lastWebhookAt().isEmpty());
        return news && payment.providerNotes() < MAX_PROVIDER_NOTES
                ? Decision.of(new ProviderNoted(payment.id(), details, webhookAt))
                : Decision.nothing();
    }

    private static void requireEditable(Payment payment) {
        requireFewerThanMax(payment.edits());
    }

    private static void requireFewerThanMax(int edits) {
        if (edits >= MAX_EDITS) {
            throw Refusal.conflict(
                    "too_many_changes", "A payment's details can be changed at most " + MAX_EDITS + " times");
        }
    }
}
