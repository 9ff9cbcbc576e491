package dev.holdfast.core.domain.payin;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.journal.Stamp;
import dev.holdfast.core.domain.order.Access;
import dev.holdfast.core.domain.order.Edits;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.Party;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentFact.MetadataSet;
import dev.holdfast.core.domain.order.PaymentFact.PayerClaimed;
import dev.holdfast.core.domain.order.PaymentFact.PayerProven;
import dev.holdfast.core.domain.order.PaymentFact.ProviderNoted;
import dev.holdfast.core.domain.order.PaymentFact.RefundAddressStated;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.RefundAddressBook;
import dev.holdfast.core.domain.payout.InstructionRules;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Changes to a payment that move no money. Each party has limits of its own, so that nobody can grow a journal without bound or use up another's. */
public final class PaymentEdits {
    private static final int MAX_EDITS = 30;
    private static final int MAX_PROVIDER_NOTES = 30;
    private static final int MAX_METADATA_CHARS = 16_384;

    private PaymentEdits() {}

    /** A refund address, for the payment's own network unless {@code network} names another. */
    public record Statement(Address address, @Nullable String network) {}

    /** {@code usualIsUnusable} says that the usual address cannot be paid on the statement's network. */
    public static Decision<OrderFact> stateRefundAddress(
            Payment payment, Actor actor, Statement statement, boolean usualIsUnusable, Instant now) {
        Party party = Party.of(actor, payment);
        String network = statement.network();
        RefundAddressBook before = payment.refundAddresses();
        RefundAddressBook after =
                before.with(network, RefundAddressBook.Stated.by(party, statement.address(), new Stamp(0, now, actor)));
        if (after.namesTheSameAs(before)) return Decision.nothing();
        boolean isFirst = network == null
                ? before.usual() == null
                : !before.byNetwork().containsKey(network) && (before.usual() == null || usualIsUnusable);
        // Links get forwarded and logged, so one can name a first address but never redirect a refund.
        Access.require(party == Party.BUYER || (party == Party.LINK && isFirst), "the buyer");
        // The first is exempt from the limit: a refund must always be possible.
        if (!isFirst) requireEditable(payment, actor);
        Decision<OrderFact> decision = Decision.of(new RefundAddressStated(payment.id(), statement.address(), network));
        for (Instruction instruction : payment.instructions()) {
            Plan plan = instruction.plan();
            boolean stands = after.on(plan.asset().network())
                    .filter(stated -> stated.address().equals(plan.recipient()))
                    .isPresent();
            if (plan.kind() == Plan.Kind.REFUND && !stands)
                decision = decision.and(InstructionRules.stop(instruction, "The buyer changed their refund address"));
        }
        return decision;
    }

    /** Callers often send back what they were given, so only the entries that differ count as theirs. */
    public static Decision<OrderFact> setMetadata(Payment payment, Actor actor, Map<String, String> entries) {
        Map<String, String> changed = new LinkedHashMap<>(entries);
        changed.entrySet().removeIf(payment.metadata().entrySet()::contains);
        if (changed.isEmpty()) return Decision.nothing();
        Party party = Party.of(actor, payment);
        Edits edits = payment.edits();
        for (String key : changed.keySet()) {
            boolean acrossTheDeal = payment.authorOf(key)
                    .filter(author -> (author == Party.SELLER) != (party == Party.SELLER))
                    .isPresent();
            if (acrossTheDeal && party != Party.STAFF)
                throw new Refusal(
                        Refusal.Kind.FORBIDDEN,
                        "forbidden",
                        "This key of the metadata is another party's",
                        "metadata." + key);
        }
        requireFewerThanMax(edits.ofMetadata(party));
        Map<String, String> own = new HashMap<>(payment.metadata());
        own.keySet().removeIf(key -> payment.authorOf(key).orElse(Party.BUYER) != party);
        own.putAll(changed);
        requireSmall(own);
        return Decision.of(new MetadataSet(payment.id(), changed));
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
    public static Decision<OrderFact> claimPayer(
            Payment payment, Actor actor, @Nullable Address wallet, @Nullable TxHash txHash) {
        boolean known = (wallet == null || payment.claimedWallet().equals(Optional.of(wallet)))
                && (txHash == null || payment.claimedTxHash().equals(Optional.of(txHash)));
        if (known || !payment.rail().isDirect()) return Decision.nothing();
        requireEditable(payment, actor);
        return Decision.of(new PayerClaimed(payment.id(), wallet, txHash));
    }

    /** {@code payer} has signed the payment's claim message. */
    public static Decision<OrderFact> provePayer(Payment payment, Actor actor, Address payer) {
        if (payment.payers().contains(payer)) return Decision.nothing();
        requireEditable(payment, actor);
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

    private static void requireEditable(Payment payment, Actor actor) {
        requireFewerThanMax(payment.edits().ofAddresses(Party.of(actor, payment)));
    }

    private static void requireFewerThanMax(int edits) {
        if (edits >= MAX_EDITS) {
            throw Refusal.conflict(
                    "too_many_changes", "Each party can change a payment's details at most " + MAX_EDITS + " times");
        }
    }
}
