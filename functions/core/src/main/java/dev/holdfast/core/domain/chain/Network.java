package dev.holdfast.core.domain.chain;

import dev.holdfast.core.domain.Refusal;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An enabled chain.
 *
 * @param blockTime nominal; good for estimates, never for deadlines
 * @param fallbackDepth how many blocks stand in for finality on a node without the {@code finalized} tag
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
        Address teller) {

    public Optional<Token> findToken(String symbol) {
        return tokens.stream()
                .filter(token -> token.asset().token().equalsIgnoreCase(symbol))
                .findFirst();
    }

    public Token token(String symbol) {
        return findToken(symbol)
                .orElseThrow(() -> Refusal.badInput(
                        "unknown_token",
                        "token",
                        "token must be one of "
                                + tokens.stream()
                                        .map(token -> token.asset().token())
                                        .toList() + " on " + name));
    }

    public Optional<PriceFeed> feed(String currency) {
        return feeds.stream().filter(feed -> feed.currency().equals(currency)).findFirst();
    }
}
