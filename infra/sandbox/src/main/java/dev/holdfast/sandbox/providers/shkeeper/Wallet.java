package dev.holdfast.sandbox.providers.shkeeper;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.providers.RecordStore;
import dev.holdfast.sandbox.providers.SimulatorContext;
import dev.holdfast.sandbox.providers.Switches;
import dev.holdfast.servers.Abi;
import dev.holdfast.servers.DevChain;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;

/** The shared account that payouts come from. Deposits reach it by a sweep, which runs when the money is wanted. */
final class Wallet {
    /** Nobody holds its key. Anvil lets the simulator send from it all the same. */
    static final String ADDRESS = Abi.address(Abi.topic("SHKeeper's shared wallet"));

    private static final BigDecimal SMALLEST_SWEEP = new BigDecimal("0.5");

    /** A change to the balance of a coin without a chain. */
    record Movement(Crypto crypto, BigDecimal amount) {}

    private final SimulatorContext context;
    private final Invoices invoices;
    private final Switches switches;
    private final RecordStore<Movement> movements;

    Wallet(SimulatorContext context, Invoices invoices, Switches switches) {
        this.context = context;
        this.invoices = invoices;
        this.switches = switches;
        movements = context.store("movements", Movement.class);
        switches.choice("sweeps", "on", "off");
        switches.choice("node", "synced", "behind", "offline");
    }

    /** What SHKeeper says of the node behind a coin. */
    String serverStatus() {
        return switch (switches.get("node")) {
            case "behind" -> "Sync In Progress (1200 blocks behind)";
            case "offline" -> "Offline";
            default -> "Synced";
        };
    }

    synchronized BigDecimal balance(Crypto crypto) {
        if (crypto.preset().isEmpty()) {
            return Stream.concat(
                            invoices.deposits(deposit -> deposit.crypto() == crypto).stream()
                                    .map(Invoices.Deposit::amount),
                            movements.where(movement -> movement.crypto() == crypto).stream()
                                    .map(Movement::amount))
                    .reduce(BigDecimal.ZERO, BigDecimal::add);
        }
        if (switches.is("sweeps", "on")) sweep(crypto);
        return held(crypto, ADDRESS);
    }

    /** The transaction's id as the backend reports it, which on EVM chains is without {@code 0x}. */
    synchronized String send(Crypto crypto, String destination, BigDecimal amount) {
        if (crypto.preset().isPresent())
            return transfer(crypto, ADDRESS, destination, amount).substring(2);
        movements.add(new Movement(crypto, amount.negate()));
        return crypto.newTxid();
    }

    synchronized void fund(Crypto crypto, BigDecimal amount) {
        if (crypto.preset().isEmpty()) movements.add(new Movement(crypto, amount));
        else mint(crypto, ADDRESS, amount);
    }

    /** A transfer of new tokens from the sandbox's usual buyer. */
    String payAsBuyer(Crypto crypto, String address, BigDecimal amount) {
        String buyer = chain(crypto).account(1);
        mint(crypto, buyer, amount);
        return transfer(crypto, buyer, address, amount);
    }

    /** Whether a payout has more than one confirmation. Without a chain, it always has. */
    boolean confirmed(Crypto crypto, String txid) {
        if (crypto.preset().isEmpty()) return true;
        JsonNode receipt = chain(crypto).rpc("eth_getTransactionReceipt", "0x" + txid);
        return receipt.isObject()
                && Long.decode(chain(crypto).rpc("eth_blockNumber").asText())
                        > Long.decode(receipt.path("blockNumber").asText());
    }

    private void sweep(Crypto crypto) {
        List<String> addresses = invoices.deposits(deposit -> deposit.crypto() == crypto).stream()
                .map(Invoices.Deposit::address)
                .distinct()
                .toList();
        for (String address : addresses) {
            BigDecimal amount = held(crypto, address);
            if (amount.compareTo(SMALLEST_SWEEP) >= 0) transfer(crypto, address, ADDRESS, amount);
        }
    }

    private BigDecimal held(Crypto crypto, String holder) {
        DevChain.Token token = crypto.token();
        return token.wholeTokens(chain(crypto).balanceOf(token.symbol(), holder));
    }

    private void mint(Crypto crypto, String holder, BigDecimal amount) {
        String data = Abi.call("mint(address,uint256)", holder, crypto.units(amount));
        chain(crypto).sendAs(holder, crypto.token().address(), data);
    }

    private String transfer(Crypto crypto, String from, String to, BigDecimal amount) {
        String data = Abi.call("transfer(address,uint256)", to, crypto.units(amount));
        return chain(crypto).sendAs(from, crypto.token().address(), data);
    }

    private DevChain chain(Crypto crypto) {
        return context.chain(crypto.preset().orElseThrow());
    }
}
