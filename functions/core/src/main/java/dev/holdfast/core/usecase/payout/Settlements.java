package dev.holdfast.core.usecase.payout;

import dev.holdfast.core.domain.chain.Proof;
import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.TellerPayout;
import dev.holdfast.core.domain.chain.Tip;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.journal.BrokenJournal;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Plan.Method;
import dev.holdfast.core.domain.order.Settlement;
import dev.holdfast.core.domain.order.SigningTerms;
import dev.holdfast.core.domain.payout.InstructionRules;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.ChainUnavailable;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.core.port.chain.Proofs;
import dev.holdfast.core.port.store.Findings;
import dev.holdfast.core.usecase.journal.Orders;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Ties transfers out of the escrow wallet to the instructions that they pay. One log settles at most one. */
public record Settlements(
        Orders orders,
        Chains chains,
        OutgoingTransfers outgoing,
        OutflowClaims claims,
        OpenInstructions openInstructions,
        RoutedPayouts routed,
        Findings findings,
        InstantSource clock) {

    /** The outflows behind one transaction's final logs; none if as many are settled as there are logs. */
    public List<Proof> unsettled(Chain chain, List<Transfer> logs) {
        if (logs.stream().allMatch(log -> log.from().equals(log.to()) || isSettled(log))) return List.of();
        return proven(chain, logs);
    }

    /** For final logs of one transaction. */
    List<Proof> proven(Chain chain, List<Transfer> logs) {
        Set<String> contents = logs.stream().map(Transfer::content).collect(Collectors.toSet());
        return outgoing.in(
                Proofs.receiptBehind(chain, logs), log -> contents.contains(log.content()), Optional.empty());
    }

    /** Settles whichever instruction a final transfer out of an escrow wallet pays, or sends it to review. */
    public void explain(Command command, Chain chain, Tip tip, Proof proof) {
        Transfer outflow = proof.transfer();
        if (outflow.from().equals(outflow.to()) || match(command, chain, tip, proof)) return;
        // An overlapping run may have settled the instruction between our look at the claim and our look for a match.
        if (claims.isClaimed(outflow) && match(command, chain, tip, proof)) return;
        findings.report(Finding.about(
                outflow,
                Finding.Kind.UNEXPLAINED_OUTFLOW,
                "No open instruction explains this transfer",
                null,
                clock.instant()));
    }

    /** True if some instruction is now settled by the outflow. */
    boolean match(Command command, Chain chain, Tip tip, Proof outflow) {
        Optional<Instruction> claimant = claims.claimantOf(outflow.transfer());
        if (claimant.filter(instruction -> instruction.isSettledBy(outflow.transfer()))
                .isPresent()) return true;
        Receipt receipt = outflow.receipt();
        List<RoutedPayouts.Leg> legs = routed.paidFrom(outflow.logged(), receipt);
        if (!legs.isEmpty()) {
            return legs.stream()
                            .filter(leg -> settle(
                                    command,
                                    leg.instruction(),
                                    outgoing.in(receipt, leg.transfer()::equals, Optional.of(leg.instruction()))
                                            .get(0),
                                    tip))
                            .count()
                    == legs.size();
        }
        return claimant.or(() -> receipt.payoutOf(outflow.logged()).isPresent()
                        ? namedByEvent(receipt, outflow.logged())
                        : plainMatch(chain, outflow.transfer()))
                .filter(found -> settle(command, found, outflow, tip))
                .isPresent();
    }

    /** The transfer in a receipt that pays the instruction, unless another instruction has claimed it. */
    Optional<Proof> paying(Instruction instruction, Receipt receipt, Tip tip) {
        if (!receipt.succeeded()) return Optional.empty();
        Stream<Transfer> candidates = instruction.plan().method().isRouted()
                ? routed.legsOf(instruction, receipt).map(RoutedPayouts.Leg::transfer)
                : receipt.transfers().stream()
                        .filter(transfer ->
                                instruction.isPaidBy(transfer) && isByItsMethod(instruction, transfer, receipt));
        List<Transfer> logs = candidates.toList();
        Stream<Proof> proofs = tip.isFinal(receipt.block().number())
                ? outgoing.in(receipt, logs::contains, Optional.of(instruction)).stream()
                : logs.stream().map(log -> new Proof(log, receipt));
        return proofs.filter(proof -> claims.isFreeFor(instruction, proof.transfer()))
                .findFirst();
    }

    private boolean isByItsMethod(Instruction instruction, Transfer transfer, Receipt receipt) {
        Method method = instruction.plan().method();
        Optional<TellerPayout> payout = receipt.payoutOf(transfer);
        if (method == Method.TELLER)
            return payout.filter(event -> names(event, instruction)).isPresent();
        if (payout.isPresent() || routed.isReferenced(transfer, receipt)) return false;
        return !method.isCustodial()
                || !chains.of(transfer.amount().asset()).network().wallets().contains(transfer.from());
    }

    /** True if the instruction is now settled by this very transfer. */
    boolean settle(Command command, Instruction instruction, Proof proof, Tip tip) {
        Transfer transfer = proof.transfer();
        Receipt receipt = proof.receipt();
        if (!instruction.isOpen()) return instruction.isSettledBy(transfer);
        if (!claims.claim(instruction, transfer)) return false;
        Money providerFee = routed.legsOf(instruction, receipt)
                .filter(leg -> leg.transfer().equals(proof.logged()))
                .flatMap(leg -> leg.fee().stream())
                .map(Transfer::amount)
                .findFirst()
                .orElse(null);
        Settlement settlement = new Settlement(
                transfer,
                receipt.block().time(),
                tip.confirmationsOf(transfer.blockNumber()),
                receipt.sender(),
                providerFee);
        return orders.updateFound(instruction, command, current -> InstructionRules.settle(current, settlement))
                .isSettledBy(transfer);
    }

    private Optional<Instruction> namedByEvent(Receipt receipt, Transfer outflow) {
        TellerPayout payout = receipt.payoutOf(outflow).orElseThrow();
        return orders.containing(payout.instructionId())
                .flatMap(order -> order.findInstruction(payout.instructionId()))
                .filter(instruction -> instruction.plan().method() == Method.TELLER
                        && names(payout, instruction)
                        && instruction.isPaidBy(outflow));
    }

    private boolean isSettled(Transfer outflow) {
        try {
            return claims.claimantOf(outflow)
                    .filter(instruction -> instruction.isSettledBy(outflow))
                    .isPresent();
        } catch (BrokenJournal broken) {
            // Explaining it then reports this transfer alone.
            return false;
        }
    }

    /** Among equal plain payouts: the one confirmed with this hash, else the one whose nonce that block spent. */
    private Optional<Instruction> plainMatch(Chain chain, Transfer outflow) {
        List<Instruction> matching = openInstructions.inQueue(chain.network().name()).stream()
                .filter(instruction ->
                        instruction.plan().method() == Method.ADMIN_WALLET && instruction.isPaidBy(outflow))
                .sorted(Comparator.comparing(Settlements::nonceOf))
                .toList();
        if (matching.size() < 2) return matching.stream().findFirst();
        return matching.stream()
                .filter(instruction ->
                        instruction.txHash().equals(Optional.of(outflow.id().txHash())))
                .findFirst()
                .or(() -> firstUnspentBefore(chain, outflow, matching))
                .or(() -> matching.stream().findFirst());
    }

    private static Optional<Instruction> firstUnspentBefore(Chain chain, Transfer outflow, List<Instruction> byNonce) {
        try {
            long spent = chain.spentNonces(outflow.from(), outflow.blockNumber() - 1);
            return byNonce.stream()
                    .filter(instruction -> nonceOf(instruction) >= spent)
                    .findFirst();
        } catch (ChainUnavailable stateIsPruned) {
            return Optional.empty();
        }
    }

    private static long nonceOf(Instruction instruction) {
        return instruction
                .signingTerms()
                .map(SigningTerms::nonces)
                .orElseThrow()
                .transfer();
    }

    private static boolean names(TellerPayout payout, Instruction instruction) {
        return payout.instructionId().equals(instruction.id())
                && payout.teller().equals(instruction.wallet().teller());
    }
}
