package dev.holdfast.core.port.chain;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Block;
import dev.holdfast.core.domain.chain.FeedReading;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.Tip;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TransferPage;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * One chain, read through whichever of its nodes works. Every method throws {@link ChainUnavailable} rather than guess,
 * and ends within a bounded time. Implementations are thread-safe.
 */
public interface Chain {
    Network network();

    Tip tip();

    Block block(long number);

    /**
     * Transfers to any of {@code recipients}. The page covers at least block {@code from}, and less than the whole
     * range where nodes demand it.
     */
    TransferPage incoming(Set<Address> recipients, long from, long to);

    /** Transfers out of {@code sender}, paged like {@link #incoming}. */
    TransferPage outgoing(Address sender, long from, long to);

    /** Transfers out of {@code sender} in one block, asked for by its hash, so that an empty answer is proof. */
    List<Transfer> outgoingIn(Address sender, Block block);

    /** Empty if no node knows the transaction in a canonical block. That never proves that it failed. */
    Optional<Receipt> receipt(TxHash hash);

    default boolean succeededFinally(TxHash hash) {
        Tip tip = tip();
        return hash.isEvm()
                && receipt(hash)
                        .filter(receipt -> receipt.succeeded()
                                && tip.isFinal(receipt.block().number()))
                        .isPresent();
    }

    /** Whether a node knows the transaction although it gave no receipt, as it does while it waits to be mined. */
    boolean isPending(TxHash hash);

    Money balanceOf(Asset asset, Address holder, long blockNumber);

    /** How many nonces the wallet had spent at that block: a Safe's own counter, else the account's. */
    long spentNonces(Address wallet, long blockNumber);

    /** The nonce that the wallet's next transaction takes, counting those still waiting to be mined. */
    long nextNonce(Address wallet);

    /** Whether {@code signature} is the account's over {@code message}, by EIP-191 or ERC-1271. Garbage is false. */
    boolean isSignedBy(Address account, String message, String signature);

    FeedReading read(Address feed);

    /** Since when an L2's sequencer has been up according to its uptime feed; empty while it is down. */
    Optional<Instant> sequencerUpSince(Address feed);

    /** Whether a Chainalysis-style oracle's {@code isSanctioned(address)} is true of any of the accounts. */
    boolean isSanctioned(Address oracle, List<Address> accounts);

    /** Whether the account has code of its own. One that only delegates by EIP-7702 still has a key, and has none. */
    boolean isContract(Address account);

    /** Those that the token would refuse, each tried alone against that block. */
    Set<Send> refused(List<Send> sends, long blockNumber);

    /** A token transfer to simulate. */
    record Send(Address from, Address to, Money amount) {}

    Teller teller(Address address);
}
