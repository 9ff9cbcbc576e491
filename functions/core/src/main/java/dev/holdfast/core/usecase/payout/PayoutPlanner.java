package dev.holdfast.core.usecase.payout;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentRef;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.Route;
import dev.holdfast.core.domain.payout.PayoutDraft;
import dev.holdfast.core.domain.payout.PayoutEvidence;
import dev.holdfast.core.domain.payout.PayoutRequest;
import dev.holdfast.core.domain.payout.PayoutRules;
import dev.holdfast.core.domain.payout.PlannedPayout;
import dev.holdfast.core.domain.policy.Policy;
import dev.holdfast.core.port.provider.PaymentProvider;
import dev.holdfast.core.port.provider.PayoutOrder;
import dev.holdfast.core.port.provider.Providers;
import dev.holdfast.core.port.store.Alias;
import dev.holdfast.core.port.store.Directory;
import dev.holdfast.core.port.store.Task;
import dev.holdfast.core.usecase.address.Recipients;
import dev.holdfast.core.usecase.gate.PayoutGate;
import dev.holdfast.core.usecase.gate.RecipientEvidence;
import dev.holdfast.core.usecase.journal.Ids;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Gathers the evidence for a new instruction: its recipient, any provider's route, the gate's yes, and its signing terms. */
public record PayoutPlanner(
        Providers providers,
        Recipients recipients,
        RecipientEvidence chosen,
        PayoutGate gate,
        SoloAllowance allowance,
        PayoutPreflight preflight,
        Directory directory,
        RandomGenerator random,
        Policy.Payouts policy) {

    /** For {@link PayoutRules#create}. */
    PayoutEvidence gather(
            Actor admin, Order order, Payment payment, PayoutRequest request, @Nullable String retryOf, Instant now) {
        PayoutEvidence held = planned(order, payment, request, retryOf, payout -> gate.require(List.of(payout)), now);
        Plan plan = held.plan();
        if (PayoutRules.needsSecondAdmin(order, plan, policy.secondApprovalUsd())) return held;
        if (allowance.isExceededBy(admin, new PlannedPayout(payment, plan), now)) return held.pastAllowance();
        return held.toBeSigned(preflight.signingTerms(payment, plan, now));
    }

    /** For {@link PayoutRules#reserve}: nothing is to be signed yet. */
    PayoutEvidence gatherToHold(Order order, Payment payment, PayoutRequest request, Instant now) {
        return planned(order, payment, request, null, gate::requireToHold, now);
    }

    private PayoutEvidence planned(
            Order order,
            Payment payment,
            PayoutRequest request,
            @Nullable String retryOf,
            Consumer<PlannedPayout> check,
            Instant now) {
        Optional<RecipientEvidence.Chosen> recipient =
                chosen.chosenFor(payment, request.kind(), payment.asset().network(), now);
        Optional<Address> destination = recipient.map(RecipientEvidence.Chosen::address);
        PayoutRules.Draw draw = PayoutRules.draw(payment, request, destination);
        Asset asset = draw.amount().asset();
        // A refund's network is known only now, and can have an address of its own.
        if (request.kind() == Plan.Kind.REFUND)
            recipient = chosen.chosenFor(payment, request.kind(), asset.network(), now);
        Plan plan = plan(
                Ids.next(random),
                PayoutDraft.of(
                        payment,
                        request,
                        draw,
                        gate.payerFor(payment, asset),
                        recipient.orElseThrow().proof()),
                retryOf);
        check.accept(new PlannedPayout(payment, plan));
        recipients.requireSensible(draw.recipient(), payment, asset.network(), "recipient");
        register(order.id(), plan, now);
        return new PayoutEvidence(request, destination, draw, plan, null, false, order.signingTerms());
    }

    /** A provider's fee is known only from its route, and if it comes off the payout, that needs a second route. */
    private Plan plan(String id, PayoutDraft draft, @Nullable String retryOf) {
        if (!draft.method().isRouted()) return draft.plan(id, null, retryOf);
        Route route = route(id, draft);
        PayoutDraft withFee = draft.coveringProviderFee(route.fee());
        return withFee.plan(id, withFee.net().equals(draft.net()) ? route : route(id, withFee), retryOf);
    }

    private Route route(String id, PayoutDraft draft) {
        PaymentProvider provider = providers.get(draft.method().provider());
        PayoutOrder order =
                new PayoutOrder(id, draft.payer().address(), draft.draw().recipient(), draft.net());
        return (draft.request().kind() == Plan.Kind.REFUND
                        ? provider.createRefundInstruction(order)
                        : provider.createReleaseInstruction(order))
                .orElseThrow();
    }

    /** Lists the instruction everywhere that it will be looked for, before it can exist. */
    private void register(OrderId order, Plan plan, Instant now) {
        directory.register(Task.settle(order, plan, now), null);
        Route route = plan.route();
        if (route == null) return;
        PaymentRef instruction = new PaymentRef(order, plan.instructionId());
        directory.alias(Alias.ofReference(route.reference()), instruction);
        directory.alias(Alias.ofProviderId(plan.method().provider(), route.requestId()), instruction);
    }
}
