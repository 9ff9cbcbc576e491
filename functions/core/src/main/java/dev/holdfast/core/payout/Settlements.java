package dev.holdfast.core.payout;

import dev.holdfast.core.Ports;
import dev.holdfast.core.Refusal;
import dev.holdfast.core.chain.Chain;
import dev.holdfast.core.chain.ChainUnavailable;
import dev.holdfast.core.chain.Receipt;
import dev.holdfast.core.chain.TellerPayout;
import dev.holdfast.core.chain.Tip;
import dev.holdfast.core.chain.Transfer;
import dev.holdfast.core.chain.TxHash;
import dev.holdfast.core.journal.Actor;
import dev.holdfast.core.journal.Command;
import dev.holdfast.core.journal.Decision;
import dev.holdfast.core.keys.Finding;
import dev.holdfast.core.money.Money;
import dev.holdfast.core.order.Handout;
import dev.holdfast.core.order.Instruction;
import dev.holdfast.core.order.OrderFact;
import dev.holdfast.core.order.Orders;
import dev.holdfast.core.order.Payment;
import dev.holdfast.core.order.Plan;
import dev.holdfast.core.order.Plan.Method;
import dev.holdfast.core.order.Settlement;
import dev.holdfast.core.payin.Proof;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Ties transfers out of the escrow wallet to the instructions that they pay. One log settles at most one. */
public final class Settlements {
    private final Ports ports;
    private final Orders orders;
    private final OutflowClaims claims;
    private final OpenInstructions openInstructions;
    private final RoutedPayouts routed;

    public Settlements(Ports ports) {
        this.ports = ports;
        this.orders = new Orders(ports);
        this.claims = new OutflowClaims(ports);
        this.openInstructions = new OpenInstructions(ports);
        this.routed = new RoutedPayouts(ports);
    }

    /** An admin says that a transaction pays one of the payment's instructions of this kind. */
    public Instruction confirm(Command command, String paymentId, Plan.Kind kind, TxHash txHash) {
        command.actor().require(Actor.Role.ADMIN);
        Payment payment = orders.payment(command.actor(), paymentId);
        Payment confirmed = orders.firstAnswer(payment, command).orElseGet(() -> {
            requireConfirmed(command, payment, kind, txHash);
            return orders.update(paymentId, command, (order, current, now) -> Decision.nothing());
        });
        return confirmed.instructions().stream()
                .filter(instruction -> instruction.plan().kind() == kind
                        && !instruction.isAbandoned()
                        && instruction.txHash().equals(Optional.of(txHash)))
                .min(Comparator.comparing(instruction -> instruction.state() != Instruction.State.SETTLED))
                .orElseThrow(Settlements::mismatch);
    }

    private void requireConfirmed(Command command, Payment payment, Plan.Kind kind, TxHash txHash) {
        List<Instruction> handedOut = payment.instructions().stream()
                .filter(instruction -> instruction.plan().kind() == kind
                        && instruction.handout().isPresent()
                        && !instruction.isAbandoned())
                .toList();
        if (handedOut.isEmpty())
            throw Refusal.conflict("no_instruction", "This payment has no such instruction that is ready to be sent");

        List<Instruction> readable = handedOut.stream()
                .filter(instruction -> instruction.plan().method() != Method.SHKEEPER
                        || ports.chains().reading(instruction.plan().asset()).isPresent())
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
            Chain chain = ports.chains().named(network);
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

    /** Settles whichever instruction a final transfer out of the escrow wallet pays, or sends it to review. */
    public void explain(Command command, Chain chain, Tip tip, Transfer outflow) {
        if (outflow.from().equals(outflow.to()) || match(command, chain, tip, outflow)) return;
        // An overlapping run may have settled the instruction between our look at the claim and our look for a match.
        if (ports.keys().claims().find(outflow.id()).isPresent() && match(command, chain, tip, outflow)) return;
        ports.keys()
                .findings()
                .report(Finding.about(
                        outflow,
                        Finding.Kind.UNEXPLAINED_OUTFLOW,
                        "No open instruction explains this transfer",
                        null,
                        ports.surroundings().now()));
    }

    /** True if some instruction is now settled by the outflow. */
    boolean match(Command command, Chain chain, Tip tip, Transfer outflow) {
        Optional<Instruction> claimant = claimantOf(outflow);
        if (claimant.filter(instruction -> instruction.isSettledBy(outflow)).isPresent()) return true;
        Receipt receipt = Proof.receiptBehind(chain, outflow);
        List<RoutedPayouts.Leg> legs = routed.paidFrom(outflow, receipt);
        if (!legs.isEmpty()) {
            return legs.stream()
                            .filter(leg -> settle(command, leg.instruction(), leg.transfer(), receipt, tip))
                            .count()
                    == legs.size();
        }
        return claimant.or(() -> payoutOf(receipt, outflow).isPresent()
                        ? namedByEvent(receipt, outflow)
                        : plainMatch(chain, outflow))
                .filter(found -> settle(command, found, outflow, receipt, tip))
                .isPresent();
    }

    Optional<Instruction> claimantOf(Transfer outflow) {
        return claims.claimantOf(outflow);
    }

    /** The transfer in a receipt that pays the instruction, unless another instruction has claimed it. */
    Optional<Transfer> paying(Instruction instruction, Receipt receipt) {
        if (!receipt.succeeded()) return Optional.empty();
        Stream<Transfer> alike = receipt.transfers().stream().filter(instruction::isPaidBy);
        Stream<Transfer> candidates = switch (instruction.plan().method()) {
            case TELLER ->
                alike.filter(transfer -> payoutOf(receipt, transfer)
                        .filter(payout -> names(payout, instruction))
                        .isPresent());
            case REQUEST_NETWORK -> routed.legsOf(instruction, receipt).map(RoutedPayouts.Leg::transfer);
            case ADMIN_WALLET -> alike.filter(transfer -> isPlain(transfer, receipt));
            case SHKEEPER ->
                alike.filter(transfer -> isPlain(transfer, receipt)
                        && !transfer.from()
                                .equals(ports.chains()
                                        .of(transfer.amount().asset())
                                        .network()
                                        .escrowWallet()));
        };
        return candidates
                .filter(transfer -> claims.isFreeFor(instruction, transfer))
                .findFirst();
    }

    private boolean isPlain(Transfer transfer, Receipt receipt) {
        return payoutOf(receipt, transfer).isEmpty() && !routed.isReferenced(transfer, receipt);
    }

    /** True if the instruction is now settled by this very transfer. */
    boolean settle(Command command, Instruction instruction, Transfer transfer, Receipt receipt, Tip tip) {
        if (!instruction.isOpen()) return instruction.isSettledBy(transfer);
        if (!claims.claim(instruction, transfer)) return false;
        Money providerFee = routed.legsOf(instruction, receipt)
                .filter(leg -> leg.transfer().equals(transfer))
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
        return change(command, instruction, current -> InstructionRules.settle(current, settlement))
                .isSettledBy(transfer);
    }

    Instruction change(Command command, Instruction instruction, Function<Instruction, Decision<OrderFact>> rule) {
        return orders.change(
                        instruction.payment().orderId(),
                        command,
                        (order, now) -> rule.apply(order.instruction(instruction.id())))
                .state()
                .instruction(instruction.id());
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
            return List.of(change(command, waiting.get(), current -> InstructionRules.submit(current, txHash)));
        }
        List<Instruction> paid = new ArrayList<>();
        Set<Transfer> spokenFor = new HashSet<>();
        for (Instruction instruction : instructions) {
            Optional<Transfer> transfer = paying(instruction, receipt.get());
            if (transfer.isEmpty()
                    || (!instruction.isOpen() && !instruction.isSettledBy(transfer.get()))
                    || !spokenFor.add(transfer.get())) continue;
            if (!tip.isFinal(transfer.get().blockNumber()))
                paid.add(change(command, instruction, current -> InstructionRules.submit(current, txHash)));
            else if (settle(command, instruction, transfer.get(), receipt.get(), tip)) paid.add(instruction);
        }
        return paid;
    }

    private Optional<Instruction> namedByEvent(Receipt receipt, Transfer outflow) {
        TellerPayout payout = payoutOf(receipt, outflow).orElseThrow();
        return orders.containing(payout.instructionId())
                .flatMap(order -> order.findInstruction(payout.instructionId()))
                .filter(instruction -> instruction.plan().method() == Method.TELLER
                        && names(payout, instruction)
                        && instruction.isPaidBy(outflow));
    }

    /** Among equal plain payouts: the one confirmed with this hash, else the one whose nonce that block spent. */
    private Optional<Instruction> plainMatch(Chain chain, Transfer outflow) {
        List<Instruction> matching = openInstructions.on(chain.network().name()).stream()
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
        return instruction.handout().map(Handout::nonces).orElseThrow().transfer();
    }

    static Optional<TellerPayout> payoutOf(Receipt receipt, Transfer transfer) {
        return receipt.payouts().stream()
                .filter(payout -> payout.transfer().equals(transfer))
                .findFirst();
    }

    private static boolean names(TellerPayout payout, Instruction instruction) {
        return payout.instructionId().equals(instruction.id())
                && payout.teller().equals(instruction.payment().rail().teller());
    }
}
