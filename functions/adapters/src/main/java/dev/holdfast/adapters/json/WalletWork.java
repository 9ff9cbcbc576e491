package dev.holdfast.adapters.json;

import dev.holdfast.core.chain.Chains;
import dev.holdfast.core.chain.Network;
import dev.holdfast.core.order.Handout;
import dev.holdfast.core.order.Instruction;
import dev.holdfast.core.order.Rail;
import dev.holdfast.evm.Transactions;
import dev.holdfast.evm.UnsignedTransaction;
import java.math.BigInteger;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The transactions that instructions call for. They follow from the journal alone, so they never change. */
public final class WalletWork {
    private WalletWork() {}

    /** With a {@code nonce}, the transaction is safe only if it is signed with exactly that one. */
    public record Item(
            UnsignedTransaction transaction, @Nullable Long nonce) {}

    /** What pays the instruction; or, once it is being cancelled, what makes sure that it never pays. */
    public static List<Item> toSend(Instruction instruction, Chains chains) {
        boolean cancelling = instruction.state() == Instruction.State.CANCELLING;
        if (!instruction.isPayable() && !cancelling) return List.of();
        Network network = chains.of(instruction.plan().asset()).network();
        Rail rail = instruction.payment().rail();
        Handout.Nonces nonces = instruction.handout().orElseThrow().nonces();
        if (nonces != null)
            return cancelling ? spend(nonces, network, rail) : plainPayout(instruction, nonces, network);
        return anyNonce(
                cancelling
                        ? List.of(Transactions.tellerVoid(
                                network, rail.escrowWallet(), rail.teller(), List.of(instruction.id())))
                        : tellerPayouts(List.of(instruction), network));
    }

    /** One payout transaction for instructions that share a chain and a Teller. */
    public static List<UnsignedTransaction> tellerPayouts(List<Instruction> instructions, Network network) {
        Rail rail = instructions.get(0).payment().rail();
        List<Transactions.Sweep> sweeps = instructions.stream()
                .filter(instruction -> instruction.payment().rail().hasDepositAddress())
                .map(WalletWork::sweep)
                .distinct()
                .toList();
        List<Transactions.Payout> payouts = instructions.stream()
                .map(instruction -> new Transactions.Payout(
                        instruction.id(),
                        instruction.plan().recipient(),
                        instruction.plan().netAmount(),
                        instruction.handout().map(Handout::deadline).orElseThrow()))
                .toList();
        return Transactions.tellerPay(network, rail.escrowWallet(), rail.teller(), sweeps, payouts);
    }

    public static List<Item> anyNonce(List<UnsignedTransaction> transactions) {
        return transactions.stream()
                .map(transaction -> new Item(transaction, null))
                .toList();
    }

    private static List<Item> plainPayout(Instruction instruction, Handout.Nonces nonces, Network network) {
        Rail rail = instruction.payment().rail();
        Item transfer = new Item(
                Transactions.plainTransfer(
                        network,
                        rail.escrowWallet(),
                        instruction.plan().recipient(),
                        instruction.plan().netAmount()),
                nonces.transfer());
        if (!nonces.sweepsFirst()) return List.of(transfer);
        return List.of(
                new Item(
                        Transactions.tellerSweep(
                                network, rail.escrowWallet(), rail.teller(), List.of(sweep(instruction))),
                        nonces.first()),
                transfer);
    }

    private static List<Item> spend(Handout.Nonces nonces, Network network, Rail rail) {
        UnsignedTransaction nothing = new UnsignedTransaction(
                network.chainId(), rail.escrowWallet(), rail.escrowWallet(), "0x", BigInteger.ZERO);
        return LongStream.rangeClosed(nonces.first(), nonces.transfer())
                .mapToObj(nonce -> new Item(nothing, nonce))
                .toList();
    }

    private static Transactions.Sweep sweep(Instruction instruction) {
        return new Transactions.Sweep(
                instruction.payment().id(), instruction.plan().asset());
    }
}
