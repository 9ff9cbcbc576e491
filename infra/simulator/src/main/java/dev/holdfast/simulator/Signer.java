package dev.holdfast.simulator;

import static dev.holdfast.simulator.model.Violation.Kind.WRONG_RECIPIENT;
import static dev.holdfast.simulator.model.Violation.unless;

import dev.holdfast.core.Holdfast;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.memory.Blockchain;
import dev.holdfast.core.memory.EscrowWallet;
import dev.holdfast.core.memory.Transaction;
import dev.holdfast.simulator.model.CoverageGoal;
import dev.holdfast.simulator.model.Payout;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** A careless operator, who signs twice, signs from a tab left open, and broadcasts what was signed long ago. */
final class Signer {
    private record Signed(Blockchain chain, Transaction transaction) {}

    private final RunContext context;
    private final SeededRandom random;
    private final Gateway gateway;

    private final List<Instruction> shown = new ArrayList<>();
    private final List<Signed> signed = new ArrayList<>();
    private final Set<String> signedIds = new HashSet<>();
    private final Set<String> forsworn = new HashSet<>();

    Signer(RunContext context, Gateway gateway) {
        this.context = context;
        this.random = context.random;
        this.gateway = gateway;
    }

    List<Move> moves() {
        return List.of(
                new Move(
                        20,
                        () -> random.onOneOf(
                                context.model.payouts(),
                                payout -> payout.stage() == Payout.Stage.PAYABLE
                                        && !payout.isCustodial()
                                        && (!signedIds.contains(payout.id()) || random.percent(20)),
                                this::lookAt)),
                new Move(
                        8,
                        () -> random.onOneOf(
                                context.model.payouts(),
                                payout -> payout.stage() == Payout.Stage.WITHDRAWN && !payout.isCustodial(),
                                this::lookAt)),
                new Move(4, () -> random.onOneOf(shown, this::signFromOldTab)),
                new Move(1, this::signBatch),
                new Move(3, () -> random.onOneOf(signed, this::broadcast)));
    }

    List<TxHash> hashes() {
        return signed.stream()
                .map(Signed::transaction)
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
            if (instruction.isPayable() && !forsworn.contains(instruction.id()))
                walletOf(instruction).send(instruction);
        }
    }

    EscrowWallet walletOf(Instruction instruction) {
        return context.wallet(instruction.plan().asset(), instruction.wallet().address());
    }

    private void lookAt(Payout payout) {
        if (payout.isCustodial()) return;
        gateway.invoke(() -> "the operator opens " + payout.id(), service -> show(service, payout))
                .filter(instruction ->
                        instruction.isOpen() && instruction.signingTerms().isPresent())
                .ifPresent(instruction -> {
                    if (instruction.isPayable()) context.model.judgeShown(payout);
                    shown.add(instruction);
                    if (random.percent(80)) sign(instruction);
                });
    }

    /** As the API does it: an instruction with a blocker comes without transactions. */
    private Instruction show(Holdfast service, Payout payout) {
        Instruction instruction = service.orders().instruction(payout.id());
        Refusal blocker = service.payouts().blockers(List.of(instruction)).get(payout.id());
        if (blocker != null) throw blocker;
        Asset asset = payout.asset();
        Optional<Address> named =
                service.chains().of(asset).network().findToken(asset.token()).map(Token::address);
        Address paidIn = context.chainOf(asset).network().token(asset.token()).address();
        unless(named.equals(Optional.of(paidIn)), WRONG_RECIPIENT, "%s would be paid in another token", payout.id());
        return instruction;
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
        keep(instruction, walletOf(instruction).sign(instruction));
    }

    private boolean signBatch() {
        if (shown.isEmpty()) return false;
        Instruction like = random.oneOf(shown);
        List<Instruction> batch = shown.stream()
                .filter(instruction -> instruction.wallet().equals(like.wallet())
                        && instruction
                                .plan()
                                .asset()
                                .network()
                                .equals(like.plan().asset().network()))
                .filter(instruction -> instruction.plan().method() == Plan.Method.TELLER && random.percent(70))
                .toList();
        if (batch.size() < 2) return false;
        batch.forEach(instruction -> signedIds.add(instruction.id()));
        context.note(() -> "the operator signs a batch of "
                + batch.stream().map(Gateway::answer).toList());
        keep(like, List.of(walletOf(like).signBatch(batch)));
        return true;
    }

    private void keep(Instruction instruction, List<Transaction> transactions) {
        Blockchain chain = context.chainOf(instruction.plan().asset());
        List<Signed> fresh = transactions.stream()
                .map(transaction -> new Signed(chain, transaction))
                .toList();
        signed.addAll(fresh);
        transactions.forEach(transaction -> context.hashes.add(transaction.hash()));
        if (random.percent(85)) fresh.forEach(this::broadcast);
        if (random.percent(50)) chain.mine(1);
    }

    private void broadcast(Signed what) {
        context.note(() -> "broadcast " + what.transaction());
        what.chain().broadcast(what.transaction());
    }
}
