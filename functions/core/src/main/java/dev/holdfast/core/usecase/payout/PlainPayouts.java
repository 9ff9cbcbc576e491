package dev.holdfast.core.usecase.payout;

import dev.holdfast.core.domain.chain.Proof;
import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.Tip;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TransferPage;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.SigningTerms;
import dev.holdfast.core.domain.payout.InstructionRules;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.store.Findings;
import dev.holdfast.core.usecase.journal.Orders;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;

/**
 * Follows a payout that bypasses the Teller to the blocks that spent its nonces. Those are read by hash, so a withheld
 * log cannot hide it, and they were mined after it was made ready even where a reorg gave them a lower number.
 *
 * <p>Equal plain payouts look the same on the chain, so one can have been settled by the other's transfer. The other's
 * own transaction is then still out there, and this one inherits its nonces: its money is freed only when all are spent.
 */
public record PlainPayouts(
        Orders orders, Settlements settlements, OutflowClaims claims, Findings findings, InstantSource clock) {
    void watch(Command command, Chain chain, Tip tip, Instruction instruction) {
        if (instruction.state() == Instruction.State.UNKNOWN) return;
        long spent = chain.spentNonces(
                instruction.wallet().address(), tip.finalized().number());
        Deque<Instruction> toFollow = new ArrayDeque<>(List.of(instruction));
        Set<String> followed = new HashSet<>(Set.of(instruction.id()));
        while (!toFollow.isEmpty()) {
            Instruction next = toFollow.remove();
            if (spent <= noncesOf(next).transfer()) return;
            Optional<Set<Long>> blocks = blocksThatSpent(next, chain, tip);
            if (blocks.isEmpty()) {
                reportUnproven(instruction);
                return;
            }
            for (Proof proof : outflowsIn(blocks.get(), chain, instruction)) {
                Transfer outflow = proof.transfer();
                // A batch contract's outflow resembles none of the payouts that it is for.
                if (instruction.plan().route() != null) settlements.match(command, chain, tip, proof);
                if (!instruction.looksLike(outflow)) continue;
                if (proof.receipt().payoutOf(proof.logged()).isPresent()) continue;
                if (!settlements.match(command, chain, tip, proof) && adopt(command, instruction, proof, tip)) return;
                Optional<Instruction> owner = claims.claimantOf(outflow);
                if (owner.isEmpty() || owner.get().id().equals(instruction.id())) return;
                if (!owner.get().isSettledBy(outflow)) {
                    if (!owner.get().isOpen())
                        orders.updateFound(
                                instruction,
                                command,
                                current -> InstructionRules.unclear(
                                        current,
                                        outflow.id() + " may have paid it, but is claimed by instruction "
                                                + owner.get().id()));
                    return;
                }
                if (followed.add(owner.get().id())) toFollow.add(owner.get());
            }
        }
        if (instruction.state() != Instruction.State.CANCELLING || mayBeUnderWay(chain, tip, instruction)) return;
        orders.updateFound(
                instruction,
                command,
                current -> InstructionRules.cancelled(
                        current, "Nonce " + noncesOf(instruction).transfer() + " was spent on something else"));
    }

    /** Many wallets pick their own nonce, so the payout can be on its way although the named one is spent. */
    private boolean mayBeUnderWay(Chain chain, Tip tip, Instruction instruction) {
        Optional<TxHash> confirmed = instruction.txHash();
        if (confirmed.isPresent()) {
            Optional<Receipt> receipt = chain.receipt(confirmed.get());
            if (receipt.isPresent()
                    ? settlements.paying(instruction, receipt.get(), tip).isPresent()
                    : chain.isPending(confirmed.get())) return true;
        }
        for (long from = tip.finalized().number() + 1; from <= tip.head().number(); ) {
            TransferPage page = chain.outgoing(
                    instruction.wallet().address(), from, tip.head().number());
            if (page.transfers().stream().anyMatch(instruction::looksLike)) return true;
            from = page.through() + 1;
        }
        return false;
    }

    /** The scan goes by block numbers, so it may have sent this transfer to review. */
    private boolean adopt(Command command, Instruction instruction, Proof outflow, Tip tip) {
        if (!settlements.settle(command, instruction, outflow, tip)) return false;
        findings.clear(Finding.idOf(
                Finding.Kind.UNEXPLAINED_OUTFLOW, outflow.transfer().id().toString()));
        return true;
    }

    /** Those that could be the instruction's. */
    private List<Proof> outflowsIn(Set<Long> blocks, Chain chain, Instruction instruction) {
        List<Transfer> logs = blocks.stream()
                .flatMap(number -> chain.outgoingIn(instruction.wallet().address(), chain.block(number)).stream())
                .filter(log -> instruction.plan().route() != null || instruction.looksLike(log))
                .toList();
        return Transfer.byTransaction(logs).stream()
                .flatMap(together -> settlements.proven(chain, together).stream())
                .toList();
    }

    /** The sweep's nonce counts too: a Safe can send sweep and transfer as one transaction. */
    private static Optional<Set<Long>> blocksThatSpent(Instruction instruction, Chain chain, Tip tip) {
        SigningTerms.Nonces nonces = noncesOf(instruction);
        Set<Long> blocks = new TreeSet<>();
        for (long nonce = nonces.first(); nonce <= nonces.transfer(); nonce++) {
            OptionalLong block = NonceSearch.blockThatSpent(
                    chain,
                    instruction.wallet().address(),
                    nonce,
                    tip.finalized().number());
            if (block.isEmpty()) return Optional.empty();
            blocks.add(block.getAsLong());
        }
        return Optional.of(blocks);
    }

    private void reportUnproven(Instruction instruction) {
        findings.report(new Finding(
                Finding.idOf(Finding.Kind.UNPROVEN_PAYOUT, instruction.id()),
                Finding.Kind.UNPROVEN_PAYOUT,
                instruction.plan().asset().network(),
                "No node has the state that shows what spent nonce %d of instruction %s. Confirm its hash if it paid; if not, add an archive node, or have two admins cancel it with override"
                        .formatted(noncesOf(instruction).transfer(), instruction.id()),
                null,
                instruction.payment().id(),
                clock.instant()));
    }

    private static SigningTerms.Nonces noncesOf(Instruction instruction) {
        return instruction.signingTerms().map(SigningTerms::nonces).orElseThrow();
    }
}
