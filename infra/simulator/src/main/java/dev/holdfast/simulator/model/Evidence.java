package dev.holdfast.simulator.model;

import static dev.holdfast.simulator.model.Violation.Kind.COUNTED_TWICE;
import static dev.holdfast.simulator.model.Violation.Kind.UNPROVEN;
import static java.util.Objects.requireNonNull;

import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TransferId;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.memory.Blockchain;
import java.math.BigInteger;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Holds the service to the chains: each booked transfer is real and final, and is booked once. Nodes number logs as they
 * please, so a transfer is known by what it says, and equal ones in one transaction are counted.
 */
final class Evidence {
    private final Map<String, Blockchain> chains = new LinkedHashMap<>();
    private final Map<TransferId, String> owners = new HashMap<>();
    private final Set<TransferId> dismissed = new HashSet<>();

    Evidence(List<Blockchain> chains) {
        chains.forEach(chain -> this.chains.put(chain.network().name(), chain));
    }

    Collection<Blockchain> chains() {
        return chains.values();
    }

    Blockchain chainOf(Asset asset) {
        return requireNonNull(chains.get(asset.network()));
    }

    /** Returns the transfer's receipt, as the chain has it. */
    Receipt take(Transfer transfer, String owner) {
        Receipt receipt = receiptOf(transfer);
        owners.put(freeIn(receipt, transfer, owner), owner);
        return receipt;
    }

    /** It stays among the untaken, and nothing may take it any more. */
    void dismiss(Transfer transfer) {
        dismissed.add(freeIn(receiptOf(transfer), transfer, "a dismissal"));
    }

    /** The final transfers that no fact names. Dust is booked as a sum, so it stays among them. */
    Stream<Transfer> untaken() {
        return chains.values().stream()
                .flatMap(chain -> chain.transfers(0, chain.finalized()).stream())
                .filter(this::isUntaken);
    }

    boolean isUntaken(Transfer real) {
        return !owners.containsKey(real.id());
    }

    boolean isDismissed(Transfer real) {
        return dismissed.contains(real.id());
    }

    /** Whether they are final or not. */
    Stream<Transfer> mined(Asset asset) {
        Blockchain chain = chainOf(asset);
        return chain.transfers(0, chain.head()).stream()
                .filter(transfer -> transfer.amount().asset().equals(asset));
    }

    /** A provider's report names neither a sender nor a block. */
    static boolean describes(Transfer told, Transfer real) {
        return told.id().txHash().equals(real.id().txHash())
                && told.to().equals(real.to())
                && told.amount().equals(real.amount())
                && (isReported(told) || (told.from().equals(real.from()) && told.blockNumber() == real.blockNumber()));
    }

    static boolean isReported(Transfer transfer) {
        return transfer.id().logIndex() < 0;
    }

    static BigInteger sum(Stream<Transfer> transfers) {
        return transfers.map(transfer -> transfer.amount().units()).reduce(BigInteger.ZERO, BigInteger::add);
    }

    private Receipt receiptOf(Transfer transfer) {
        Blockchain chain = chainOf(transfer.amount().asset());
        return chain.receipt(transfer.id().txHash())
                .filter(receipt -> receipt.block().number() <= chain.finalized()
                        && receipt.transfers().stream().anyMatch(real -> describes(transfer, real)))
                .orElseThrow(() -> new Violation(UNPROVEN, transfer + " is not final on the chain"));
    }

    private TransferId freeIn(Receipt receipt, Transfer transfer, String taker) {
        List<TransferId> equal = receipt.transfers().stream()
                .filter(real -> describes(transfer, real))
                .map(Transfer::id)
                .toList();
        return equal.stream()
                .filter(id -> !owners.containsKey(id) && !dismissed.contains(id))
                .findFirst()
                .orElseThrow(() -> new Violation(
                        COUNTED_TWICE,
                        "%s is taken for %s and again for %s"
                                .formatted(transfer.id(), owners.getOrDefault(equal.get(0), "a dismissal"), taker)));
    }
}
