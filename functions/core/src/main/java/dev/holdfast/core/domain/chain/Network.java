package dev.holdfast.core.domain.chain;

import dev.holdfast.core.domain.Refusal;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An enabled chain.
 *
 * @param blockTime nominal; good for estimates, never for deadlines
 * @param fallbackDepth how many blocks stand in for finality on a node without the {@code finalized} tag
 * @param formerWallets those that earlier payments were made to
 * @param teller the Teller that new payments get; older ones remember theirs
 * @param sequencerFeed an L2's uptime feed, without which its prices cannot be trusted
 */
public record Network(
        String name,
        long chainId,
        Duration blockTime,
        int fallbackDepth,
        String explorerTxUrl,
        List<Token> tokens,
        List<PriceFeed> feeds,
        @Nullable Address sequencerFeed,
        @Nullable Address sanctionsOracle,
        Address escrowWallet,
        Address teller,
        List<Address> formerWallets) {

    public Optional<Token> findToken(String symbol) {
        return tokens.stream()
                .filter(token -> token.asset().token().equalsIgnoreCase(symbol))
                .findFirst();
    }

    public Token token(String symbol) {
        return findToken(symbol)
                .orElseThrow(() -> Refusal.badInput(
                        "unknown_token", "token", "token must be one of " + offeredSymbols() + " on " + name));
    }

    public Optional<PriceFeed> feed(String currency) {
        return feeds.stream().filter(feed -> feed.currency().equals(currency)).findFirst();
    }

    /** The tokens that a new payment may use. */
    public List<Token> offeredTokens() {
        return tokens.stream()
                .filter(token -> token.status() == Token.Status.OFFERED)
                .toList();
    }

    public List<String> offeredSymbols() {
        return offeredTokens().stream().map(token -> token.asset().token()).toList();
    }

    /** The one that new payments get. */
    public Wallet wallet() {
        return new Wallet(escrowWallet, teller);
    }

    /** Every escrow wallet that can have money on this chain. */
    public List<Address> wallets() {
        return Stream.concat(Stream.of(escrowWallet), formerWallets.stream()).toList();
    }

    public Network with(long otherChainId, List<Token> otherTokens, Wallet wallet, List<Address> former) {
        return new Network(
                name,
                otherChainId,
                blockTime,
                fallbackDepth,
                explorerTxUrl,
                otherTokens,
                feeds,
                sequencerFeed,
                sanctionsOracle,
                wallet.address(),
                wallet.teller(),
                former);
    }
}
