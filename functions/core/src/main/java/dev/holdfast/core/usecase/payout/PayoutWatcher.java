package dev.holdfast.core.usecase.payout;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Proof;
import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.Tip;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.SigningTerms;
import dev.holdfast.core.domain.payout.InstructionRules;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.ChainUnavailable;
import dev.holdfast.core.port.chain.Teller;
import dev.holdfast.core.usecase.journal.Orders;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Brings open instructions into line with the chain. Money is freed only on positive proof that an instruction can no
 * longer pay, never because a node showed no log.
 */
public record PayoutWatcher(
        Orders orders, OpenInstructions openInstructions, Settlements settlements, PlainPayouts plainPayouts) {
    private static final Command COMMAND = Command.system("poller");

    /**
     * Looks at every instruction that was handed out. The wallet's outflows must have been read up to the tip's final
     * block.
     *
     * @param attempt runs one piece of work, so that one that fails does not hold up the others
     */
    public void watch(Chain chain, Tip tip, Consumer<Runnable> attempt) {
        Map<Address, List<Instruction>> byTeller = new LinkedHashMap<>();
        List<Instruction> plain = new ArrayList<>();
        for (Instruction instruction : openInstructions.inQueue(chain.network().name())) {
            if (instruction.signingTerms().isEmpty()) continue;
            if (instruction.plan().method() == Plan.Method.TELLER) {
                byTeller.computeIfAbsent(instruction.wallet().teller(), teller -> new ArrayList<>())
                        .add(instruction);
            } else {
                plain.add(instruction);
            }
        }
        byTeller.forEach((address, instructions) -> attempt.accept(() -> {
            Teller teller = chain.teller(address);
            Map<String, Teller.Use> uses =
                    teller.uses(instructions.stream().map(Instruction::id).toList(), tip.head());
            instructions.forEach(instruction ->
                    attempt.accept(() -> watchTeller(teller, tip, instruction, uses.get(instruction.id()))));
        }));
        plain.forEach(instruction -> attempt.accept(() -> plainPayouts.watch(COMMAND, chain, tip, instruction)));
    }

    private void watchTeller(Teller teller, Tip tip, Instruction instruction, Teller.@Nullable Use use) {
        SigningTerms signingTerms = instruction.signingTerms().orElseThrow();
        if (use == null) {
            if (tip.finalized().time().isAfter(requireNonNull(signingTerms.deadline())))
                orders.updateFound(instruction, COMMAND, InstructionRules::runOut);
            return;
        }
        if (instruction.state() == Instruction.State.UNKNOWN) return;
        Receipt receipt = teller.find(instruction.id(), use, signingTerms.afterBlock(), tip.head())
                .orElseThrow(() -> new ChainUnavailable(
                        instruction.plan().asset().network(),
                        "no node shows the event of instruction " + instruction.id()));
        boolean isFinal = tip.isFinal(receipt.block().number());
        if (use.outcome() == Teller.Outcome.VOIDED) {
            if (isFinal)
                orders.updateFound(
                        instruction,
                        COMMAND,
                        current -> InstructionRules.cancelled(current, "Voided in " + receipt.hash()));
            return;
        }
        Optional<Proof> transfer = settlements.paying(instruction, receipt, tip);
        if (!isFinal) {
            if (transfer.isPresent())
                orders.updateFound(instruction, COMMAND, current -> InstructionRules.submit(current, receipt.hash()));
        } else if (transfer.isPresent()) {
            settlements.settle(COMMAND, instruction, transfer.get(), tip);
        } else if (receipt.succeeded()) {
            orders.updateFound(
                    instruction,
                    COMMAND,
                    current -> InstructionRules.unclear(current, "Its id paid something else in " + receipt.hash()));
        }
    }
}
