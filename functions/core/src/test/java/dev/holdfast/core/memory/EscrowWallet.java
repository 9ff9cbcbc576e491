package dev.holdfast.core.memory;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.SigningTerms;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;

/** The operator's wallet. It signs an instruction as it was shown, however long ago that was. */
public final class EscrowWallet {
    private final Blockchain chain;
    private final Address address;

    public EscrowWallet(Blockchain chain) {
        this(chain, chain.network().escrowWallet());
    }

    public EscrowWallet(Blockchain chain, Address address) {
        this.chain = chain;
        this.address = address;
    }

    /** What the service hands out for the instruction: the payout, or what stops it if it is being cancelled. */
    public List<Transaction> sign(Instruction instruction) {
        SigningTerms.Nonces nonces = instruction.signingTerms().orElseThrow().nonces();
        if (nonces == null) return List.of(signBatch(List.of(instruction)));
        if (!instruction.isPayable()) {
            return LongStream.rangeClosed(nonces.first(), nonces.transfer())
                    .mapToObj(this::signNothing)
                    .toList();
        }
        Plan plan = instruction.plan();
        Transaction transfer = chain.sign(
                address, nonces.transfer(), List.of(new Call.Send(address, plan.recipient(), plan.netAmount())));
        return nonces.count() > 1
                ? List.of(chain.sign(address, nonces.first(), sweep(instruction)), transfer)
                : List.of(transfer);
    }

    /** One transaction for several Teller instructions, at the wallet's next nonce. */
    public Transaction signBatch(List<Instruction> instructions) {
        List<Call> calls = new ArrayList<>();
        instructions.stream().filter(Instruction::isPayable).forEach(payable -> calls.addAll(sweep(payable)));
        for (Instruction instruction : instructions) {
            Plan plan = instruction.plan();
            Instant deadline =
                    requireNonNull(instruction.signingTerms().orElseThrow().deadline());
            calls.add(
                    instruction.isPayable()
                            ? new Call.Pay(instruction.id(), plan.recipient(), plan.netAmount(), deadline)
                            : new Call.Burn(instruction.id()));
        }
        return chain.sign(address, chain.nextNonce(address), calls);
    }

    /** Signs and broadcasts, and returns the hash of the last transaction. */
    public TxHash send(Instruction instruction) {
        List<Transaction> transactions = sign(instruction);
        transactions.forEach(chain::broadcast);
        return transactions.get(transactions.size() - 1).hash();
    }

    /** Sends something that no instruction asked for, at the next nonce. */
    public TxHash sendUnasked(List<? extends Call> calls) {
        return chain.broadcast(chain.sign(address, chain.nextNonce(address), calls));
    }

    private Transaction signNothing(long nonce) {
        return chain.sign(address, nonce, List.of());
    }

    private static List<Call> sweep(Instruction instruction) {
        Payment payment = instruction.payment();
        return instruction.plan().sweeps(payment)
                ? List.of(new Call.Sweep(payment.id(), instruction.plan().asset(), instruction.wallet()))
                : List.of();
    }
}
