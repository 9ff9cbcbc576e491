package dev.holdfast.core.payout;

import dev.holdfast.core.Ports;
import dev.holdfast.core.Refusal;
import dev.holdfast.core.chain.Address;
import dev.holdfast.core.chain.Chain;
import dev.holdfast.core.chain.Transfer;
import dev.holdfast.core.chain.TransferId;
import dev.holdfast.core.chain.TxHash;
import dev.holdfast.core.journal.Actor;
import dev.holdfast.core.journal.Command;
import dev.holdfast.core.journal.Decision;
import dev.holdfast.core.journal.Outcome;
import dev.holdfast.core.keys.Alias;
import dev.holdfast.core.keys.Finding;
import dev.holdfast.core.keys.PaymentRef;
import dev.holdfast.core.order.Instruction;
import dev.holdfast.core.order.Instruction.State;
import dev.holdfast.core.order.InstructionFact.InstructionAccepted;
import dev.holdfast.core.order.InstructionFact.InstructionDispatched;
import dev.holdfast.core.order.Order;
import dev.holdfast.core.order.OrderFact;
import dev.holdfast.core.order.Orders;
import dev.holdfast.core.order.Plan;
import dev.holdfast.core.order.Provider;
import dev.holdfast.core.order.Settlement;
import dev.holdfast.core.order.TwoAdmins;
import dev.holdfast.core.provider.Dispatch;
import dev.holdfast.core.provider.PayoutStatus;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Payouts that a provider takes part in. A custodian pays each time that it is asked, so the asking is committed first,
 * by one worker, and never repeated: an unclear outcome stays reserved until the provider or two admins clear it up.
 */
public final class ProviderPayouts {
    /** By then the worker that committed the dispatch has either recorded an answer or died. */
    private static final Duration ANSWER_DUE = Duration.ofMinutes(3);
    /** SHKeeper stops tracking a payout after a day. */
    private static final Duration TRACKED_FOR = Duration.ofHours(24);

    private final Ports ports;
    private final Orders orders;
    private final Settlements settlements;
    private final OpenInstructions openInstructions;

    public ProviderPayouts(Ports ports) {
        this.ports = ports;
        this.orders = new Orders(ports);
        this.settlements = new Settlements(ports);
        this.openInstructions = new OpenInstructions(ports);
    }

    /** The open instructions that the provider can be asked about. */
    public List<Instruction> open(Provider provider) {
        Stream<String> agendas = provider == Provider.SHKEEPER
                ? Stream.of(provider.id())
                : ports.chains().all().stream().map(chain -> chain.network().name());
        return agendas.flatMap(agenda -> openInstructions.on(agenda).stream())
                .filter(instruction -> instruction.handout().isPresent()
                        && instruction.plan().method().provider() == provider)
                .toList();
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
            Dispatch answer = ports.providers().get(Provider.SHKEEPER).send(ours);
            ours.forEach(instruction -> record(command.withoutKey(), instruction, answer));
        }
        return instructions.stream()
                .map(instruction -> orders.read(instruction.payment().orderId()).instruction(instruction.id()))
                .toList();
    }

    /** Two admins vouch that a payout of unknown outcome was made, where we cannot read the chain to see it. */
    public Instruction vouchFor(Command command, String instructionId, TxHash txHash, String reason) {
        command.actor().require(Actor.Role.ADMIN);
        return orders.changeInstruction(instructionId, command, (order, instruction, now) -> {
                    if (instruction.state() == State.SETTLED
                            && instruction.txHash().equals(Optional.of(txHash))) return Decision.nothing();
                    if (instruction.state() != State.UNKNOWN
                            || instruction.dispatchedAt().isEmpty())
                        throw Refusal.conflict(
                                "wrong_state", "Only a provider's payout of unknown outcome can be settled by hand");
                    if (ports.chains().reading(instruction.plan().asset()).isPresent())
                        throw Refusal.conflict("wrong_state", "This chain can be read: confirm the hash instead");
                    return new TwoAdmins(instruction.payment(), "Settle " + instructionId + " as paid by " + txHash)
                            .agree(
                                    command.actor(),
                                    reason,
                                    now,
                                    InstructionRules.settle(instruction, reported(instruction, txHash)));
                })
                .state()
                .instruction(instructionId);
    }

    /** Asks the provider, and settles the instruction if the best evidence there is says that it was paid. */
    public void follow(Command command, Instruction instruction) {
        if (instruction.isAbandoned() && instruction.dispatchedAt().isPresent()) checkAbandoned(instruction);
        if (!instruction.isOpen() || instruction.handout().isEmpty()) return;
        if (instruction.isAwaitingDispatch()) {
            dispatch(command, List.of(instruction));
            return;
        }
        PayoutStatus status =
                ports.providers().get(instruction.plan().method().provider()).getPayoutStatus(instruction);
        Optional<String> doubt =
                status instanceof PayoutStatus.Sent sent ? onSent(command, instruction, sent) : Optional.empty();
        Optional<Instant> dispatchedAt = instruction.dispatchedAt();
        if (dispatchedAt.isEmpty()) return;

        Duration age = Duration.between(dispatchedAt.get(), ports.surroundings().now());
        if (status instanceof PayoutStatus.Troubled troubled) doubt = Optional.of(troubled.reason());
        if (status instanceof PayoutStatus.Absent && age.compareTo(ANSWER_DUE) > 0)
            doubt = Optional.of("It may have been sent, but the provider has no record of it");
        if (doubt.isEmpty() && age.compareTo(TRACKED_FOR) > 0) doubt = Optional.of("It is still open after a day");
        doubt.ifPresent(reason ->
                settlements.change(command, instruction, current -> InstructionRules.unclear(current, reason)));
    }

    /** Nobody reads the custodian's wallet, so its callback is the only sign that an override was wrong. */
    private void checkAbandoned(Instruction instruction) {
        if (ports.providers().get(Provider.SHKEEPER).getPayoutStatus(instruction) instanceof PayoutStatus.Sent sent) {
            ports.keys()
                    .findings()
                    .report(Finding.about(
                            reported(instruction, sent.txHash()).transfer(),
                            Finding.Kind.UNEXPLAINED_OUTFLOW,
                            "SHKeeper paid instruction " + instruction.id() + " after its money was freed",
                            instruction.payment().id(),
                            ports.surroundings().now()));
        }
    }

    private Settlement reported(Instruction instruction, TxHash txHash) {
        Plan plan = instruction.plan();
        Transfer transfer = new Transfer(
                TransferId.reported(plan.asset().network(), txHash, instruction.id()),
                Address.ZERO,
                plan.recipient(),
                plan.netAmount(),
                0);
        return new Settlement(transfer, ports.surroundings().now(), 1, Address.ZERO, null);
    }

    private void record(Command command, Instruction instruction, Dispatch answer) {
        if (answer instanceof Dispatch.Accepted accepted) {
            ports.keys()
                    .directory()
                    .alias(
                            Alias.ofTask(accepted.taskId()),
                            new PaymentRef(instruction.payment().orderId(), instruction.id()));
            settlements.change(
                    command,
                    instruction,
                    current -> Decision.of(new InstructionAccepted(current.id(), accepted.taskId())));
        } else if (answer instanceof Dispatch.Refused refused) {
            settlements.change(command, instruction, current -> InstructionRules.failed(current, refused.reason()));
        } else if (answer instanceof Dispatch.Unclear unclear) {
            settlements.change(command, instruction, current -> InstructionRules.unclear(current, unclear.reason()));
        }
    }

    /** Returns a reason for doubt if the chain contradicts the provider. */
    private Optional<String> onSent(Command command, Instruction instruction, PayoutStatus.Sent sent) {
        Plan plan = instruction.plan();
        Optional<Chain> chain = ports.chains().reading(plan.asset());
        if (chain.isPresent()) {
            boolean pays = !settlements
                    .confirmOn(chain.get(), command, List.of(instruction), sent.txHash())
                    .isEmpty();
            boolean contradicted = !pays && chain.get().receipt(sent.txHash()).isPresent();
            return contradicted
                    ? Optional.of("The provider names " + sent.txHash() + ", which does not pay it")
                    : Optional.empty();
        }
        if (plan.method() != Plan.Method.SHKEEPER) return Optional.empty();
        // An unlisted token's logs are not read, but on a chain that we know a reverted transaction still shows.
        boolean confirmed = sent.confirmed()
                && ports.chains()
                        .find(plan.asset().network())
                        .map(known -> known.succeededFinally(sent.txHash()))
                        .orElse(true);
        settlements.change(
                command,
                instruction,
                current -> confirmed
                        ? InstructionRules.settle(current, reported(current, sent.txHash()))
                        : InstructionRules.submit(current, sent.txHash()));
        return Optional.empty();
    }
}
