package dev.holdfast.core.usecase.payout;

import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.journal.Outcome;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.InstructionFact.InstructionAccepted;
import dev.holdfast.core.domain.order.InstructionFact.InstructionDispatched;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.PaymentRef;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.Settlement;
import dev.holdfast.core.domain.payout.InstructionRules;
import dev.holdfast.core.domain.payout.PlannedPayout;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.core.port.provider.Dispatch;
import dev.holdfast.core.port.provider.PaymentProvider;
import dev.holdfast.core.port.provider.PayoutStatus;
import dev.holdfast.core.port.provider.Providers;
import dev.holdfast.core.port.store.Alias;
import dev.holdfast.core.port.store.Directory;
import dev.holdfast.core.port.store.Findings;
import dev.holdfast.core.usecase.gate.PayoutGate;
import dev.holdfast.core.usecase.journal.Orders;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Payouts that a provider takes part in. A custodian pays each time that it is asked, so the asking is committed first,
 * by one worker, and never repeated: an unclear outcome stays reserved until the provider or two admins clear it up.
 */
public record ProviderPayouts(
        Orders orders,
        Chains chains,
        Providers providers,
        PayoutGate gate,
        PayoutConfirmations confirmations,
        Directory directory,
        Findings findings,
        InstantSource clock) {
    /** By then the worker that committed the dispatch has either recorded an answer or died. */
    private static final Duration ANSWER_DUE = Duration.ofMinutes(3);
    /** A custodian stops tracking a payout after a day. */
    private static final Duration TRACKED_FOR = Duration.ofHours(24);

    /**
     * Nobody signs for a custodian, so its instruction is sent as soon as it is ready. A repeated request can get here
     * long after the gate was asked, so it is asked again; if it refuses, the reconciler keeps trying.
     */
    Instruction dispatchIfReady(Command command, Instruction instruction) {
        if (!instruction.isAwaitingDispatch()) return instruction;
        Instruction current = orders.instruction(instruction.id());
        boolean maySend = current.isAwaitingDispatch()
                && gate.blockers(List.of(PlannedPayout.of(current))).isEmpty();
        return maySend ? dispatch(command, List.of(current)).get(0) : current;
    }

    /** Sends those of the instructions that are ready and that no other worker has taken, in one call. */
    List<Instruction> dispatch(Command command, List<Instruction> instructions) {
        List<Instruction> ours = new ArrayList<>();
        for (Instruction instruction : instructions) {
            Outcome<Order, OrderFact> outcome = orders.change(
                    instruction.payment().orderId(),
                    command.withoutKey(),
                    (order, now) -> order.instruction(instruction.id()).isAwaitingDispatch()
                            ? Decision.of(new InstructionDispatched(instruction.id()))
                            : Decision.nothing());
            if (outcome.fact(InstructionDispatched.class).isPresent())
                ours.add(outcome.state().instruction(instruction.id()));
        }
        if (!ours.isEmpty()) {
            Dispatch answer = providerOf(ours.get(0)).send(ours);
            ours.forEach(instruction -> record(command.withoutKey(), instruction, answer));
        }
        return instructions.stream()
                .map(instruction -> orders.read(instruction.payment().orderId()).instruction(instruction.id()))
                .toList();
    }

    /** See {@link InstructionRules#vouchFor}. */
    public Instruction vouchFor(Command command, String instructionId, TxHash txHash, String reason) {
        return orders.updateInstructionOnEvidence(instructionId, command, (order, instruction, now) -> {
            boolean chainIsRead = chains.reading(instruction.plan().asset()).isPresent();
            return (latest, current, at) ->
                    InstructionRules.vouchFor(current, txHash, chainIsRead, command.actor(), reason, at);
        });
    }

    /** Asks the provider, and settles the instruction if the best evidence there is says that it was paid. */
    public void follow(Command command, Instruction instruction) {
        if (instruction.isAbandoned() && instruction.dispatchedAt().isPresent()) checkAbandoned(instruction);
        if (!instruction.isOpen() || instruction.signingTerms().isEmpty()) return;
        if (instruction.isAwaitingDispatch()) {
            gate.require(List.of(PlannedPayout.of(instruction)));
            dispatch(command, List.of(instruction));
            return;
        }
        PayoutStatus status = providerOf(instruction).getPayoutStatus(instruction);
        Optional<String> doubt =
                status instanceof PayoutStatus.Sent sent ? onSent(command, instruction, sent) : Optional.empty();
        Optional<Instant> dispatchedAt = instruction.dispatchedAt();
        if (dispatchedAt.isEmpty()) return;

        Duration age = Duration.between(dispatchedAt.get(), clock.instant());
        if (status instanceof PayoutStatus.Troubled troubled) doubt = Optional.of(troubled.reason());
        if (status instanceof PayoutStatus.Absent && age.compareTo(ANSWER_DUE) > 0)
            doubt = Optional.of("It may have been sent, but the provider has no record of it");
        if (doubt.isEmpty() && age.compareTo(TRACKED_FOR) > 0) doubt = Optional.of("It is still open after a day");
        doubt.ifPresent(reason ->
                orders.updateFound(instruction, command, current -> InstructionRules.unclear(current, reason)));
    }

    /** Nobody reads the custodian's wallet, so its callback is the only sign that an override was wrong. */
    private void checkAbandoned(Instruction instruction) {
        if (providerOf(instruction).getPayoutStatus(instruction) instanceof PayoutStatus.Sent sent) {
            findings.report(Finding.about(
                    Settlement.reported(instruction.plan(), sent.txHash(), clock.instant())
                            .transfer(),
                    Finding.Kind.UNEXPLAINED_OUTFLOW,
                    providerOf(instruction).id().displayName() + " paid instruction " + instruction.id()
                            + " after its money was freed",
                    instruction.payment().id(),
                    clock.instant()));
        }
    }

    private void record(Command command, Instruction instruction, Dispatch answer) {
        if (answer instanceof Dispatch.Accepted accepted) {
            directory.alias(Alias.ofTask(accepted.taskId()), PaymentRef.to(instruction));
            orders.updateFound(
                    instruction,
                    command,
                    current -> Decision.of(new InstructionAccepted(current.id(), accepted.taskId())));
        } else if (answer instanceof Dispatch.Refused refused) {
            orders.updateFound(instruction, command, current -> InstructionRules.failed(current, refused.reason()));
        } else if (answer instanceof Dispatch.Unclear unclear) {
            orders.updateFound(instruction, command, current -> InstructionRules.unclear(current, unclear.reason()));
        }
    }

    /** Returns a reason for doubt if the chain contradicts the provider. */
    private Optional<String> onSent(Command command, Instruction instruction, PayoutStatus.Sent sent) {
        Plan plan = instruction.plan();
        Optional<Chain> chain = chains.reading(plan.asset());
        if (chain.isPresent()) {
            boolean pays = !confirmations
                    .confirmOn(chain.get(), command, List.of(instruction), sent.txHash())
                    .isEmpty();
            boolean contradicted = !pays && chain.get().receipt(sent.txHash()).isPresent();
            return contradicted
                    ? Optional.of("The provider names " + sent.txHash() + ", which does not pay it")
                    : Optional.empty();
        }
        if (!plan.method().isCustodial()) return Optional.empty();
        // An unlisted token's logs are not read, but on a chain that we know a reverted transaction still shows.
        boolean confirmed = sent.confirmed()
                && chains.find(plan.asset().network())
                        .map(known -> known.succeededFinally(sent.txHash()))
                        .orElse(true);
        Settlement reported = Settlement.reported(plan, sent.txHash(), clock.instant());
        orders.updateFound(
                instruction,
                command,
                current -> confirmed
                        ? InstructionRules.settle(current, reported)
                        : InstructionRules.submit(current, sent.txHash()));
        return Optional.empty();
    }

    private PaymentProvider providerOf(Instruction instruction) {
        return providers.get(instruction.plan().method().provider());
    }
}
