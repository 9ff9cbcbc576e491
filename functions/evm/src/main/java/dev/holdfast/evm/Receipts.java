package dev.holdfast.evm;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Block;
import dev.holdfast.core.domain.chain.Event;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.TellerPayout;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.evm.NodeFault.Kind;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.web3j.protocol.core.methods.response.EthGetTransactionReceipt;
import org.web3j.protocol.core.methods.response.TransactionReceipt;
import org.web3j.utils.Numeric;

/** Reads what a transaction did from its logs, never from its calldata: a Safe or a router may have made the call. */
final class Receipts {
    /** A receipt, and whether the node gave a status at all. */
    record Reported(Receipt receipt, boolean hasStatus) {}

    private record Mined(
            long blockNumber,
            String blockHash,
            Address sender,
            @Nullable BigInteger status,
            List<EventLog> logs) {}

    private Receipts() {}

    static Optional<Reported> read(Session session, Network network, TxHash hash) {
        Optional<Mined> known = mined(session, hash);
        if (known.isEmpty()) return Optional.empty();
        Mined mined = known.get();
        // Nodes go on serving the receipts of blocks that a reorg has replaced.
        Block block = session.ask(Eth.header(mined.blockNumber())).block();
        if (!block.hash().equals(mined.blockHash())) return Optional.empty();
        return Optional.of(new Reported(interpret(network, hash, block, mined), mined.status() != null));
    }

    private static Optional<Mined> mined(Session session, TxHash hash) {
        try {
            return session.ask(Call.of(
                    "eth_getTransactionReceipt",
                    List.of(hash.value()),
                    EthGetTransactionReceipt.class,
                    answer -> answer.getTransactionReceipt()
                            .filter(receipt -> receipt.getBlockHash() != null)
                            .map(receipt -> check(receipt, hash))));
        } catch (NodeFault fault) {
            // geth says "transaction indexing is in progress" where it would otherwise say null.
            if (fault.kind() == Kind.BEHIND) return Optional.empty();
            throw fault;
        }
    }

    private static Mined check(TransactionReceipt receipt, TxHash hash) {
        long blockNumber = receipt.getBlockNumber().longValueExact();
        String blockHash = Hex.word(receipt.getBlockHash());
        List<EventLog> logs = EventLog.inChainOrder(EventLog.allOf(receipt.getLogs()));
        boolean belongsTogether = blockNumber >= 0
                && hash.equals(new TxHash(receipt.getTransactionHash()))
                && logs.stream().allMatch(log -> log.txHash().equals(hash) && log.blockNumber() == blockNumber);
        if (!belongsTogether) throw new NodeFault(Kind.BROKEN, "the receipt of another transaction");
        // Not isStatusOK(), which is true when the status is absent.
        BigInteger status = receipt.getStatus() == null ? null : Numeric.decodeQuantity(receipt.getStatus());
        return new Mined(blockNumber, blockHash, new Address(receipt.getFrom()), status, logs);
    }

    /** An event is paired with the latest Transfer, not the latest log: BSC's USDT logs an Approval in between. */
    private static Receipt interpret(Network network, TxHash hash, Block block, Mined mined) {
        var transfers = new ArrayList<Transfer>();
        var payouts = new ArrayList<TellerPayout>();
        var announcers = new HashSet<Address>();
        for (EventLog log : mined.logs()) {
            log.asTransfer(network).ifPresent(transfer -> {
                transfers.add(transfer);
                announcers.clear();
            });
            if (transfers.isEmpty()) continue;
            Transfer latest = transfers.get(transfers.size() - 1);
            if (isPaid(network, log, latest) && announcers.add(log.emitter()))
                Abi.idIn(log.topics().get(1)).ifPresent(id -> payouts.add(new TellerPayout(log.emitter(), id, latest)));
        }
        List<Event> events = mined.logs().stream()
                .filter(log -> log.asTransfer(network).isEmpty())
                .map(log -> new Event(log.emitter(), log.topics(), log.data(), log.index()))
                .toList();
        boolean succeeded = BigInteger.ONE.equals(mined.status());
        return new Receipt(
                hash, succeeded, block, mined.sender(), List.copyOf(transfers), List.copyOf(payouts), events);
    }

    private static boolean isPaid(Network network, EventLog log, Transfer transfer) {
        return log.is(EventLog.PAID, 3, 1)
                && namesAmount(network, log, transfer.amount())
                && log.topics().get(3).equals(Abi.addressWord(transfer.to()));
    }

    private static boolean namesAmount(Network network, EventLog log, Money amount) {
        return log.topics()
                        .get(2)
                        .equals(Abi.addressWord(
                                Tokens.of(network, amount.asset()).address()))
                && log.firstNumber().equals(amount.units());
    }
}
