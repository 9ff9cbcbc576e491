package dev.holdfast.api.json;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Wallet;
import dev.holdfast.core.domain.order.Call;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.SigningTerms;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.evm.Transactions;
import dev.holdfast.evm.UnsignedTransaction;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The transactions that instructions call for. They follow from the journal alone, so they never change. */
public final class WalletTransactions {
    private WalletTransactions() {}

    /** With a {@code nonce}, the transaction is safe only if it is signed with exactly that one. */
    public record Item(
            UnsignedTransaction transaction, @Nullable Long nonce) {}

    /** What pays the instruction; or, once it is being cancelled, what makes sure that it never pays. */
    public static List<Item> toSend(Instruction instruction, Chains chains) {
        Plan plan = instruction.plan();
        boolean cancelling = instruction.state() == Instruction.State.CANCELLING;
        if (plan.method() == Plan.Method.SHKEEPER || (!instruction.isPayable() && !cancelling)) return List.of();
        Optional<Network> enabled = chains.reading(plan.asset()).map(Chain::network);
        if (enabled.isEmpty()) return List.of();
        Network network = enabled.get();
        Wallet wallet = instruction.wallet();
        SigningTerms signingTerms = instruction.signingTerms().orElseThrow();
        SigningTerms.Nonces nonces = signingTerms.nonces();
        if (nonces == null) {
            return anyNonce(
                    cancelling
                            ? List.of(Transactions.tellerVoid(
                                    network, wallet.address(), wallet.teller(), List.of(instruction.id())))
                            : tellerPayouts(List.of(instruction), network));
        }
        if (cancelling) return spend(nonces, network, wallet);
        if (signingTerms.batch() != null) return List.of();
        if (plan.route() != null)
            return routed(List.of(instruction), plan.route().calls(), network);
        return atNonces(
                List.of(instruction),
                List.of(Transactions.plainTransfer(network, wallet.address(), plan.recipient(), plan.netAmount())),
                network);
    }

    /** A provider's calls for instructions that share their signing terms. */
    public static List<Item> routed(List<Instruction> instructions, List<Call> calls, Network network) {
        Address wallet = instructions.get(0).wallet().address();
        return atNonces(
                instructions,
                calls.stream()
                        .map(call -> new UnsignedTransaction(
                                network.chainId(), wallet, call.to(), call.data(), BigInteger.ZERO))
                        .toList(),
                network);
    }

    /** One payout transaction for instructions that share a chain and a Teller. */
    public static List<UnsignedTransaction> tellerPayouts(List<Instruction> instructions, Network network) {
        Wallet wallet = instructions.get(0).wallet();

        List<Transactions.Payout> payouts = instructions.stream()
                .map(instruction -> new Transactions.Payout(
                        instruction.id(),
                        instruction.plan().recipient(),
                        instruction.plan().netAmount(),
                        instruction.signingTerms().map(SigningTerms::deadline).orElseThrow()))
                .toList();
        return Transactions.tellerPay(network, wallet.address(), wallet.teller(), sweeps(instructions), payouts);
    }

    public static List<Item> anyNonce(List<UnsignedTransaction> transactions) {
        return transactions.stream()
                .map(transaction -> new Item(transaction, null))
                .toList();
    }

    /** A nonce more than there are transactions is for a sweep before them. */
    private static List<Item> atNonces(
            List<Instruction> instructions, List<UnsignedTransaction> paying, Network network) {
        Wallet wallet = instructions.get(0).wallet();
        SigningTerms.Nonces nonces =
                instructions.get(0).signingTerms().map(SigningTerms::nonces).orElseThrow();
        List<UnsignedTransaction> all = new ArrayList<>(paying);
        if (nonces.count() > paying.size())
            all.add(0, Transactions.tellerSweep(network, wallet.address(), wallet.teller(), sweeps(instructions)));
        if (nonces.count() != all.size())
            throw new IllegalStateException("The transactions do not fit the nonces that were named for them");
        return IntStream.range(0, all.size())
                .mapToObj(index -> new Item(all.get(index), nonces.first() + index))
                .toList();
    }

    private static List<Item> spend(SigningTerms.Nonces nonces, Network network, Wallet wallet) {
        UnsignedTransaction nothing =
                new UnsignedTransaction(network.chainId(), wallet.address(), wallet.address(), "0x", BigInteger.ZERO);
        return LongStream.rangeClosed(nonces.first(), nonces.transfer())
                .mapToObj(nonce -> new Item(nothing, nonce))
                .toList();
    }

    private static List<Transactions.Sweep> sweeps(List<Instruction> instructions) {
        return instructions.stream()
                .filter(instruction -> instruction.plan().sweeps(instruction.payment()))
                .map(instruction -> new Transactions.Sweep(
                        instruction.payment().id(), instruction.plan().asset()))
                .distinct()
                .toList();
    }
}
