package dev.holdfast.core.port.chain;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Block;
import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A Teller contract on one chain. Payment and instruction ids are 24 hex digits, left-padded to 32 bytes on chain. */
public interface Teller {
    /** Whether the expected code is at this address, bound to {@code escrowWallet}. */
    boolean isDeployedFor(Address escrowWallet);

    /** Computed offline. */
    Address depositAddress(String paymentId);

    /** What each payment's deposit address holds, and what was ever swept from it, in the order asked. */
    List<Deposit> deposits(Asset asset, List<String> paymentIds, long blockNumber);

    /** The payments whose deposit address could not be swept at that block, by simulation. */
    Set<String> unsweepable(Asset asset, List<String> paymentIds, long blockNumber);

    /**
     * The instructions that the contract had paid or voided at {@code head}. It is read from the contract's storage, so
     * an id that is absent was provably unused then, whatever logs a node may have withheld.
     */
    Map<String, Use> uses(List<String> instructionIds, Block head);

    /** The transaction that made {@code use}, at or after {@code fromBlock}; empty if no node shows its event. */
    Optional<Receipt> find(String instructionId, Use use, long fromBlock, Block head);

    /** A deposit address's holdings in one token. */
    record Deposit(Money unswept, Money swept) {
        public Money received() {
            return unswept.plus(swept);
        }
    }

    /** How an id was spent, and the time of the block that did it. */
    record Use(Outcome outcome, Instant at) {}

    /** The two ways to spend an id. */
    enum Outcome {
        PAID,
        VOIDED
    }
}
