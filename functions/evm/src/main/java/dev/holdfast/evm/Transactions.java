package dev.holdfast.evm;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import org.web3j.abi.datatypes.StaticStruct;
import org.web3j.abi.datatypes.Type;
import org.web3j.abi.datatypes.generated.Uint256;

/** Builds unsigned transactions. Nothing here asks a chain, so the same input always gives the same bytes. */
public final class Transactions {
    /** Empties one token out of a payment's deposit address, into the escrow wallet. */
    public record Sweep(String paymentId, Asset asset) {}

    /** Pays once per {@code instructionId}, and never after {@code deadline}. */
    public record Payout(String instructionId, Address recipient, Money amount, Instant deadline) {}

    private Transactions() {}

    /** An exact approval for each token and then the payment, to be sent in this order. */
    public static List<UnsignedTransaction> tellerPay(
            Network network, Address escrow, Address teller, List<Sweep> sweeps, List<Payout> payouts) {
        var totals = new LinkedHashMap<Asset, Money>();
        payouts.forEach(payout -> totals.merge(payout.amount().asset(), payout.amount(), Money::plus));

        var transactions = new ArrayList<UnsignedTransaction>();
        totals.forEach((asset, total) -> {
            if (Tokens.of(network, asset).resetsApproval())
                transactions.add(approve(network, escrow, teller, asset.zero()));
            transactions.add(approve(network, escrow, teller, total));
        });
        String pay = Abi.calldata(
                "pay((bytes32,address)[],(bytes32,address,address,uint256,uint256)[])",
                sweeps(network, sweeps),
                Abi.structs(payouts.stream().map(payout -> struct(network, payout))));
        transactions.add(call(network, escrow, teller, pay));
        return List.copyOf(transactions);
    }

    public static UnsignedTransaction tellerVoid(
            Network network, Address escrow, Address teller, List<String> instructionIds) {
        return call(network, escrow, teller, Abi.calldata("void(bytes32[])", Abi.ids(instructionIds)));
    }

    public static UnsignedTransaction tellerSweep(Network network, Address from, Address teller, List<Sweep> sweeps) {
        return call(network, from, teller, Abi.calldata("sweep((bytes32,address)[])", sweeps(network, sweeps)));
    }

    /** Unlike {@link #tellerPay}, this pays again each time that it is signed. */
    public static UnsignedTransaction plainTransfer(Network network, Address from, Address recipient, Money amount) {
        return tokenCall(network, from, "transfer(address,uint256)", recipient, amount);
    }

    /** Puts the Teller at {@link Network#teller()}. It is addressed from the escrow wallet, but anyone may send it. */
    public static UnsignedTransaction deployTeller(Network network) {
        Address escrow = network.escrowWallet();
        return call(network, escrow, TellerCode.DEPLOYER, TellerCode.deployerCalldata(escrow));
    }

    /** The CREATE2 salt of a payment's deposit address. */
    public static String salt(String paymentId) {
        return Abi.idWord(paymentId);
    }

    private static UnsignedTransaction approve(Network network, Address owner, Address spender, Money amount) {
        return tokenCall(network, owner, "approve(address,uint256)", spender, amount);
    }

    private static UnsignedTransaction tokenCall(
            Network network, Address from, String signature, Address party, Money amount) {
        String data = Abi.calldata(signature, Abi.address(party), new Uint256(amount.units()));
        return call(network, from, Tokens.of(network, amount.asset()).address(), data);
    }

    private static Type<?> sweeps(Network network, List<Sweep> sweeps) {
        return Abi.structs(sweeps.stream()
                .map(sweep -> new StaticStruct(Abi.id(sweep.paymentId()), token(network, sweep.asset()))));
    }

    private static StaticStruct struct(Network network, Payout payout) {
        return new StaticStruct(
                Abi.id(payout.instructionId()),
                token(network, payout.amount().asset()),
                Abi.address(payout.recipient()),
                new Uint256(payout.amount().units()),
                new Uint256(payout.deadline().getEpochSecond()));
    }

    private static Type<?> token(Network network, Asset asset) {
        return Abi.address(Tokens.of(network, asset).address());
    }

    private static UnsignedTransaction call(Network network, Address from, Address to, String data) {
        return new UnsignedTransaction(network.chainId(), from, to, data, BigInteger.ZERO);
    }
}
