package dev.holdfast.core.usecase.payout;

import dev.holdfast.core.domain.chain.Address;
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
import dev.holdfast.core.port.chain.Proofs;
import dev.holdfast.core.port.store.Findings;
import dev.holdfast.core.usecase.journal.Orders;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;

/**
 * Follows a payout that bypasses the Teller to the blocks that spent its nonces. Those are read by hash, so a withheld
 * log cannot hide it, and they were mined after it was made ready even where a reorg gave them a lower number.
 *
 * <p>Equal plain payouts look the same on the chain, so one can have been settled by the other's transfer. The other's
 * own transaction is then still out there, and this one inherits its nonces: its money is freed only when all are spent.
 */
public record PlainPayouts(Orders orders, Settlements settlements, OutflowClaims claims, Findings findings) {
    void watch(Command command, Chain chain, Tip tip, Instruction instruction) {
        if (instruction.state() == Instruction.State.UNKNOWN) return;
        long spent = chain.spentNonces(
                instruction.payment().rail().escrowWallet(), tip.finalized().number());
        Deque<Instruction> toFollow = new ArrayDeque<>(List.of(instruction));
        Set<String> followed = new HashSet<>(Set.of(instruction.id()));
        while (!toFollow.isEmpty()) {
            Instruction next = toFollow.remove();
            if (spent <= noncesOf(next).transfer()) return;
            for (Transfer outflow : outflowsAtNoncesOf(next, chain, tip)) {
                // A batch contract's outflow resembles none of the payouts that it is for.
                if (instruction.plan().route() != null) settlements.match(command, chain, tip, outflow);
                if (!instruction.looksLike(outflow)) continue;
                Receipt receipt = Proofs.receiptBehind(chain, outflow);
                if (receipt.payoutOf(outflow).isPresent()) continue;
                if (!settlements.match(command, chain, tip, outflow)
                        && adopt(command, instruction, outflow, receipt, tip)) return;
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
                    ? settlements.paying(instruction, receipt.get()).isPresent()
                    : chain.isPending(confirmed.get())) return true;
        }
        for (long from = tip.finalized().number() + 1; from <= tip.head().number(); ) {
            TransferPage page = chain.outgoing(
                    instruction.payment().rail().escrowWallet(),
                    from,
                    tip.head().number());
            if (page.transfers().stream().anyMatch(instruction::looksLike)) return true;
            from = page.through() + 1;
        }
        return false;
    }

    /** The scan goes by block numbers, so it may have sent this transfer to review. */
    private boolean adopt(Command command, Instruction instruction, Transfer outflow, Receipt receipt, Tip tip) {
        if (!settlements.settle(command, instruction, outflow, receipt, tip)) return false;
        findings.clear(
                Finding.idOf(Finding.Kind.UNEXPLAINED_OUTFLOW, outflow.id().toString()));
        return true;
    }

    /** The sweep's nonce counts too: a Safe can send sweep and transfer as one transaction. */
    private static List<Transfer> outflowsAtNoncesOf(Instruction instruction, Chain chain, Tip tip) {
        Address wallet = instruction.payment().rail().escrowWallet();
        long handedOutAfter = instruction.signingTerms().orElseThrow().afterBlock();
        SigningTerms.Nonces nonces = noncesOf(instruction);
        return LongStream.rangeClosed(nonces.first(), nonces.transfer())
                .map(nonce -> {
                    long block = blockThatSpent(
                            chain,
                            wallet,
                            nonce,
                            handedOutAfter,
                            tip.finalized().number());
                    // Only a reorg can have spent it earlier, so older state is asked for only if this is the bound.
                    return block > handedOutAfter + 1 ? block : blockThatSpent(chain, wallet, nonce, 0, block);
                })
                .distinct()
                .mapToObj(chain::block)
                .flatMap(block -> chain.outgoingIn(wallet, block).stream())
                .toList();
    }

    /** Steps back from the newest block in growing strides, since most nodes keep only recent state. */
    private static long blockThatSpent(Chain chain, Address wallet, long nonce, long unspentAt, long spentAt) {
        long low = unspentAt;
        long high = spentAt;
        for (long stride = 1; high - low > 1; stride = Math.min(stride * 2, high - low)) {
            long probe = high - Math.min(stride, (high - low) / 2);
            if (chain.spentNonces(wallet, probe) > nonce) high = probe;
            else low = probe;
        }
        return high;
    }

    private static SigningTerms.Nonces noncesOf(Instruction instruction) {
        return instruction.signingTerms().map(SigningTerms::nonces).orElseThrow();
    }
}
