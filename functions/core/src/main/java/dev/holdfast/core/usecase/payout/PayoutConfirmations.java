package dev.holdfast.core.usecase.payout;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Proof;
import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.Tip;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.order.Access;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.payout.InstructionRules;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.core.usecase.journal.Orders;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Checks a transaction that an admin or a provider says pays an instruction. The hash only says where to look. */
public record PayoutConfirmations(Orders orders, Chains chains, Settlements settlements) {

    /** An admin says that a transaction pays one of the payment's instructions of this kind. */
    public Instruction confirm(Command command, String paymentId, Plan.Kind kind, TxHash txHash) {
        command.actor().require(Actor.Role.ADMIN);
        Payment payment = orders.payment(command.actor(), paymentId);
        Access.requireImpartial(command.actor(), payment);
        Payment confirmed = orders.firstAnswer(payment, command).orElseGet(() -> {
            requireConfirmed(command, payment, kind, txHash);
            return orders.update(paymentId, command, (order, current, now) -> Decision.nothing());
        });
        return confirmed.instructions().stream()
                .filter(instruction -> instruction.plan().kind() == kind
                        && !instruction.isAbandoned()
                        && instruction.txHash().equals(Optional.of(txHash)))
                .min(Comparator.comparing(instruction -> instruction.state() != Instruction.State.SETTLED))
                .orElseThrow(PayoutConfirmations::mismatch);
    }

    List<Instruction> confirmOn(Chain chain, Command command, List<Instruction> instructions, TxHash txHash) {
        Tip tip = chain.tip();
        Optional<Receipt> receipt = chain.receipt(txHash);
        if (receipt.isEmpty()) {
            // Nothing can be checked until it is mined. The hash is only a note: the poller settles from the chain.
            Optional<Instruction> waiting = instructions.stream()
                    .filter(Instruction::isPayable)
                    .min(Comparator.comparing(open ->
                            open.txHash().filter(known -> !known.equals(txHash)).isPresent()));
            if (waiting.isEmpty() || !chain.isPending(txHash)) return List.of();
            return List.of(
                    orders.updateFound(waiting.get(), command, current -> InstructionRules.submit(current, txHash)));
        }
        List<Instruction> paid = new ArrayList<>();
        Set<Transfer> spokenFor = new HashSet<>();
        for (Instruction instruction : instructions) {
            Optional<Proof> proof = settlements.paying(instruction, receipt.get(), tip);
            Optional<Transfer> transfer = proof.map(Proof::transfer);
            if (transfer.isEmpty()
                    || (!instruction.isOpen() && !instruction.isSettledBy(transfer.get()))
                    || !spokenFor.add(transfer.get())) continue;
            if (!tip.isFinal(transfer.get().blockNumber()))
                paid.add(orders.updateFound(instruction, command, current -> InstructionRules.submit(current, txHash)));
            else if (settlements.settle(command, instruction, proof.orElseThrow(), tip)) paid.add(instruction);
        }
        return paid;
    }

    private void requireConfirmed(Command command, Payment payment, Plan.Kind kind, TxHash txHash) {
        List<Instruction> handedOut = payment.instructions().stream()
                .filter(instruction -> instruction.plan().kind() == kind
                        && instruction.signingTerms().isPresent()
                        && !instruction.isAbandoned())
                .toList();
        if (handedOut.isEmpty())
            throw Refusal.conflict("no_instruction", "This payment has no such instruction that is ready to be sent");

        List<Instruction> readable = handedOut.stream()
                .filter(instruction -> !instruction.plan().method().isCustodial()
                        || chains.reading(instruction.plan().asset()).isPresent())
                .toList();
        if (readable.isEmpty())
            throw Refusal.conflict(
                    "not_confirmable",
                    "Only the provider can confirm a payout in "
                            + handedOut.get(0).plan().asset());

        List<Instruction> paid = new ArrayList<>();
        for (String network : readable.stream()
                .map(instruction -> instruction.plan().asset().network())
                .distinct()
                .toList()) {
            Chain chain = chains.named(network);
            List<Instruction> here = readable.stream()
                    .filter(instruction -> instruction.plan().asset().network().equals(network))
                    .toList();
            paid.addAll(confirmOn(chain, command.withoutKey(), here, txHash));
        }
        if (paid.isEmpty()) throw mismatch();
    }

    private static Refusal mismatch() {
        return Refusal.mismatch("tx_mismatch", "This transaction does not pay the instruction");
    }
}
