package dev.holdfast.core.usecase.payout;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.journal.Idempotency;
import dev.holdfast.core.domain.journal.Outcome;
import dev.holdfast.core.domain.journal.Rule;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Access;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.InstructionFact.InstructionCreated;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.payout.PayoutEvidence;
import dev.holdfast.core.domain.payout.PayoutRequest;
import dev.holdfast.core.domain.payout.PayoutRules;
import dev.holdfast.core.port.store.IdempotencyKeys;
import dev.holdfast.core.usecase.address.Recipients;
import dev.holdfast.core.usecase.gate.RecipientEvidence;
import dev.holdfast.core.usecase.journal.Orders;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Pays the platform's earned fees to its fee wallet. */
public record FeeWithdrawals(
        Orders orders,
        PayoutPlanner planner,
        Recipients recipients,
        RecipientEvidence chosen,
        ProviderPayouts providerPayouts,
        IdempotencyKeys idempotencyKeys,
        BigDecimal secondApprovalUsd) {

    /**
     * Creates a fee instruction for each payment that has earned fees in the asset. One that is refused holds up no other.
     *
     * @param candidates orders that may have some; each one's journal decides
     */
    public List<Instruction> withdraw(Command command, Asset asset, List<OrderId> candidates) {
        command.actor().require(Actor.Role.ADMIN);
        recipients.requireSensible(chosen.requireFeeWallet(), asset.network(), "FeeWallet");
        recipients.requireExistsOn(chosen.requireFeeWallet(), asset.network(), "FeeWallet");
        List<Instruction> created = new ArrayList<>();
        List<Refusal> refusals = new ArrayList<>();
        for (OrderId id : firstChoice(command, candidates)) {
            Outcome<Order, OrderFact> outcome;
            try {
                outcome = orders.changeOnEvidence(
                        id, command, (order, now) -> gather(command.actor(), order, asset, now));
            } catch (Refusal refusal) {
                if (refusal.kind() == Refusal.Kind.TRY_AGAIN) throw refusal;
                refusals.add(refusal);
                continue;
            }
            outcome.fact(InstructionCreated.class)
                    .map(fact -> outcome.state().instruction(fact.instructionId()))
                    .ifPresent(instruction -> created.add(providerPayouts.dispatchIfReady(command, instruction)));
        }
        if (created.isEmpty() && !refusals.isEmpty()) throw refusals.get(0);
        return created;
    }

    private List<Rule<Order, OrderFact>> gather(Actor admin, Order order, Asset asset, Instant now) {
        Optional<Payment> earner = PayoutRules.withFees(order, asset);
        if (earner.isEmpty()) return List.of();
        Access.requireImpartial(admin, earner.get());
        PayoutRequest request =
                new PayoutRequest(Plan.Kind.FEE, null, null, null, asset.network(), asset.token(), null, null);
        PayoutEvidence evidence = planner.gather(admin, order, earner.get(), request, null, now);
        return List.of((current, at) -> PayoutRules.withFees(current, asset)
                .map(payment -> PayoutRules.create(current, payment, evidence, secondApprovalUsd))
                .orElse(Decision.nothing()));
    }

    /** A repeated request works on the orders that the first one chose, whatever has been earned since. */
    private List<OrderId> firstChoice(Command command, List<OrderId> candidates) {
        Idempotency idempotency = command.idempotency();
        if (idempotency == null) return candidates;
        IdempotencyKeys.Use use = idempotencyKeys.claim(
                idempotency.key(),
                new IdempotencyKeys.Use(
                        idempotency.digest(),
                        candidates.stream().map(OrderId::journal).toList(),
                        null));
        idempotency.requireSameRequestAs(use.digest());
        return use.journals().stream().map(OrderId::ofJournal).toList();
    }
}
