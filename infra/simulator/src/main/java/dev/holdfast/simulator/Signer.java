package dev.holdfast.simulator;

import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.memory.EscrowWallet;
import dev.holdfast.core.memory.Transaction;
import dev.holdfast.simulator.model.Payout;
import dev.holdfast.simulator.model.Situation;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A careless operator, who signs twice, signs from a tab left open, and broadcasts what was signed long ago. */
final class Signer {
    private final Stage stage;
    private final Dice dice;
    private final Gateway gateway;
    private final EscrowWallet wallet;
    private final List<Instruction> shown = new ArrayList<>();
    private final List<Transaction> signed = new ArrayList<>();
    private final Set<String> signedIds = new HashSet<>();
    private final Set<String> forsworn = new HashSet<>();

    Signer(Stage stage, Gateway gateway) {
        this.stage = stage;
        this.dice = stage.dice;
        this.gateway = gateway;
        this.wallet = new EscrowWallet(stage.truth);
    }

    List<Move> moves() {
        return List.of(
                new Move(
                        20,
                        () -> dice.onOneOf(
                                stage.model.payouts(),
                                payout -> payout.stage() == Payout.Stage.PAYABLE
                                        && (!signedIds.contains(payout.id()) || dice.percent(20)),
                                this::lookAt)),
                new Move(
                        8,
                        () -> dice.onOneOf(
                                stage.model.payouts(),
                                payout -> payout.stage() == Payout.Stage.WITHDRAWN,
                                this::lookAt)),
                new Move(4, () -> dice.onOneOf(shown, this::signFromOldTab)),
                new Move(1, this::signBatch),
                new Move(3, () -> dice.onOneOf(signed, this::broadcast)));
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
                    if (dice.percent(80)) sign(instruction);
                });
    }

    private void signFromOldTab(Instruction instruction) {
        boolean isStale = stage.model.payouts().stream()
                .anyMatch(payout -> payout.id().equals(instruction.id()) && payout.stage() != Payout.Stage.PAYABLE);
        if (isStale && instruction.isPayable()) stage.reached.add(Situation.STALE_INSTRUCTION_SIGNED);
        sign(instruction);
    }

    private void sign(Instruction instruction) {
        if (instruction.isPayable()) {
            if (forsworn.contains(instruction.id())) return;
            signedIds.add(instruction.id());
        }
        stage.note(() -> "the operator signs " + Gateway.answer(instruction));
        keep(wallet.sign(instruction));
    }

    private boolean signBatch() {
        List<Instruction> batch = shown.stream()
                .filter(instruction -> instruction.plan().method() == Plan.Method.TELLER && dice.percent(70))
                .toList();
        if (batch.size() < 2) return false;
        batch.forEach(instruction -> signedIds.add(instruction.id()));
        stage.note(() -> "the operator signs a batch of "
                + batch.stream().map(Gateway::answer).toList());
        keep(List.of(wallet.signBatch(batch)));
        return true;
    }

    private void keep(List<Transaction> transactions) {
        signed.addAll(transactions);
        transactions.forEach(transaction -> stage.hashes.add(transaction.hash()));
        if (dice.percent(85)) transactions.forEach(this::broadcast);
        if (dice.percent(50)) stage.truth.mine(1);
    }

    private void broadcast(Transaction transaction) {
        stage.note(() -> "broadcast " + transaction);
        stage.truth.broadcast(transaction);
    }
}
