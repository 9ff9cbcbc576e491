package dev.holdfast.evm;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TransferId;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.evm.NodeFault.Kind;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import org.web3j.crypto.Hash;
import org.web3j.protocol.core.methods.response.Log;

/** A mined log. Its {@code index} counts across the block. */
record EventLog(
        Address emitter,
        List<String> topics,
        Words data,
        long blockNumber,
        String blockHash,
        TxHash txHash,
        long index) {
    static final String TRANSFER = Hash.sha3String("Transfer(address,address,uint256)");
    static final String PAID = Hash.sha3String("Paid(bytes32,address,address,uint256)");
    static final String VOIDED = Hash.sha3String("Voided(bytes32)");

    static List<EventLog> allOf(List<Log> logs) {
        return logs.stream()
                .filter(log -> !log.isRemoved())
                .map(log -> new EventLog(
                        new Address(log.getAddress()),
                        log.getTopics().stream().map(Hex::word).toList(),
                        new Words(Hex.bytes(log.getData())),
                        log.getBlockNumber().longValueExact(),
                        Hex.word(log.getBlockHash()),
                        new TxHash(log.getTransactionHash()),
                        log.getLogIndex().longValueExact()))
                .toList();
    }

    /** Each log once. Two that differ under one index would share an id, so neither can be believed. */
    static List<EventLog> inChainOrder(Collection<EventLog> logs) {
        var byPosition = new TreeMap<EventLog, EventLog>(
                Comparator.comparingLong(EventLog::blockNumber).thenComparingLong(EventLog::index));
        for (EventLog log : logs) {
            EventLog earlier = byPosition.putIfAbsent(log, log);
            if (earlier != null && !earlier.equals(log))
                throw new NodeFault(Kind.BROKEN, "two logs under one index in block " + log.blockNumber);
        }
        return List.copyOf(byPosition.values());
    }

    /** The shape matters as much as the name: an NFT's Transfer has the same first topic, one more, and no data. */
    boolean is(String event, int indexedFields, int dataWords) {
        return topics.size() == 1 + indexedFields
                && topics.get(0).equals(event)
                && data.hex().length() == 2 + 64 * dataWords;
    }

    /** Present for a Transfer of a listed token that moved something. Anyone can cause one that moves nothing. */
    Optional<Transfer> asTransfer(Network network) {
        if (!is(TRANSFER, 2, 1) || data.unsigned(0).signum() == 0) return Optional.empty();
        Optional<Token> token = Tokens.at(network, emitter);
        Optional<Address> from = Abi.addressIn(topics.get(1));
        Optional<Address> to = Abi.addressIn(topics.get(2));
        if (token.isEmpty() || from.isEmpty() || to.isEmpty()) return Optional.empty();
        var id = new TransferId(network.name(), txHash, index);
        return Optional.of(
                new Transfer(id, from.get(), to.get(), token.get().asset().units(data.unsigned(0)), blockNumber));
    }
}
