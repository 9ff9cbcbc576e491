package dev.holdfast.simulator;

import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.memory.EscrowWallet;
import dev.holdfast.core.memory.Transaction;
import dev.holdfast.simulator.model.CoverageGoal;
import dev.holdfast.simulator.model.Payout;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A careless operator, who signs twice, signs from a tab left open, and broadcasts what was signed long ago. */
final class Signer {
    private final RunContext context;
    private final SeededRandom random;
    private final Gateway gateway;
    private final EscrowWallet wallet;
    private final List<Instruction> shown = new ArrayList<>();
    private final List<Transaction> signed = new ArrayList<>();
    private final Set<String> signedIds = new HashSet<>();
    private final Set<String> forsworn = new HashSet<>();

    Signer(RunContext context, Gateway gateway) {
        this.context = context;
        this.random = context.random;
        this.gateway = gateway;
        this.wallet = new EscrowWallet(context.truth);
    }

    List<Move> moves() {
        return List.of(
                new Move(
                        20,
                        () -> random.onOneOf(
                                context.model.payouts(),
                                payout -> payout.stage() == Payout.Stage.PAYABLE
                                        && (!signedIds.contains(payout.id()) || random.percent(20)),
                                this::lookAt)),
                new Move(
                        8,
                        () -> random.onOneOf(
                                context.model.payouts(),
                                payout -> payout.stage() == Payout.Stage.WITHDRAWN,
                                this::lookAt)),
                new Move(4, () -> random.onOneOf(shown, this::signFromOldTab)),
                new Move(1, this::signBatch),
                new Move(3, () -> random.onOneOf(signed, this::broadcast)));
    }

    List<TxHash> hashes() {
        return signed.stream()
                .filter(transaction -> !transaction.calls().isEmpty())
                .map(Transaction::hash)
                .toList();
    }

    /** False if it is too late for that. */
    boolean promiseNeverToSign(String instructionId) {
        if (signedIds.contains(instructionId)) return false;
        forsworn.add(instructionId);
        return true;
    }

    /** The last chance for anything that was ever handed out to pay again. */
    void signEverythingAgain() {
        for (Instruction instruction : shown) {
            if (instruction.isPayable() && !forsworn.contains(instruction.id())) wallet.send(instruction);
        }
    }

    private void lookAt(Payout payout) {
        gateway.invoke(
                        () -> "the operator opens " + payout.id(),
                        service -> service.orders().instruction(payout.id()))
                .filter(instruction ->
                        instruction.isOpen() && instruction.signingTerms().isPresent())
                .ifPresent(instruction -> {
                    shown.add(instruction);
                    if (random.percent(80)) sign(instruction);
                });
    }

    private void signFromOldTab(Instruction instruction) {
        boolean isStale = context.model.payouts().stream()
                .anyMatch(payout -> payout.id().equals(instruction.id()) && payout.stage() != Payout.Stage.PAYABLE);
        if (isStale && instruction.isPayable()) context.reached.add(CoverageGoal.STALE_INSTRUCTION_SIGNED);
        sign(instruction);
    }

    private void sign(Instruction instruction) {
        if (instruction.isPayable()) {
            if (forsworn.contains(instruction.id())) return;
            signedIds.add(instruction.id());
        }
        context.note(() -> "the operator signs " + Gateway.answer(instruction));
        keep(wallet.sign(instruction));
    }

    private boolean signBatch() {
        List<Instruction> batch = shown.stream()
                .filter(instruction -> instruction.plan().method() == Plan.Method.TELLER && random.percent(70))
                .toList();
        if (batch.size() < 2) return false;
        batch.forEach(instruction -> signedIds.add(instruction.id()));
        context.note(() -> "the operator signs a batch of "
                + batch.stream().map(Gateway::answer).toList());
        keep(List.of(wallet.signBatch(batch)));
        return true;
    }

    private void keep(List<Transaction> transactions) {
        signed.addAll(transactions);
        transactions.forEach(transaction -> context.hashes.add(transaction.hash()));
        if (random.percent(85)) transactions.forEach(this::broadcast);
        if (random.percent(50)) context.truth.mine(1);
    }

    private void broadcast(Transaction transaction) {
        context.note(() -> "broadcast " + transaction);
        context.truth.broadcast(transaction);
    }
}
