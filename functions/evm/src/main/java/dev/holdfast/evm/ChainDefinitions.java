package dev.holdfast.evm;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.PriceFeed;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.money.Asset;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** The chains of {@code chains.json}, with the operator's ChainDefinitions merged over them. */
final class ChainDefinitions {
    private static final int DEFAULT_BLOCK_RANGE = 2_000;
    private static final int MAX_RECIPIENTS_PER_FILTER = 500;

    private ChainDefinitions() {}

    static Map<String, ChainDefinition> read(String overrides, Address escrowWallet) {
        var builtIn = (ObjectNode) Resources.json("chains.json");
        ObjectNode merged = builtIn.deepCopy();
        if (!PastedText.trim(overrides).isEmpty()) merge(merged, parse(PastedText.trim(overrides)));
        var definitions = new LinkedHashMap<String, ChainDefinition>();
        new Setting("ChainDefinitions", merged).members().forEach((key, chain) -> {
            String name = key.toLowerCase(Locale.ROOT);
            ChainDefinition definition = definition(name, chain, escrowWallet);
            definitions.put(
                    name,
                    builtIn.has(name)
                            ? definition.of(
                                    withRemovedTokens(definition.network(), new Setting(name, builtIn.get(name))))
                            : definition);
        });
        return definitions;
    }

    private static ObjectNode parse(String json) {
        JsonMapper strict = JsonMapper.builder()
                .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                .build();
        try {
            if (strict.readTree(json) instanceof ObjectNode chains) return chains;
            throw new IllegalArgumentException("ChainDefinitions must be a JSON object with a member for each chain");
        } catch (JsonProcessingException quotesTheText) {
            JsonLocation at = requireNonNullElse(quotesTheText.getLocation(), JsonLocation.NA);
            throw new IllegalArgumentException(
                    "ChainDefinitions is not valid JSON, or repeats a key, at line %d, column %d"
                            .formatted(at.getLineNr(), at.getColumnNr()));
        }
    }

    /** A JSON merge patch (RFC 7386), except that "usdt" patches "USDT" instead of standing beside it. */
    private static void merge(ObjectNode target, ObjectNode patch) {
        patch.forEachEntry((typed, value) -> {
            String key = target.propertyStream()
                    .map(Map.Entry::getKey)
                    .filter(typed.strip()::equalsIgnoreCase)
                    .findFirst()
                    .orElse(typed.strip());
            if (value.isNull()) target.remove(key);
            else if (value instanceof ObjectNode members)
                merge(target.get(key) instanceof ObjectNode existing ? existing : target.putObject(key), members);
            else target.set(key, value);
        });
    }

    private static ChainDefinition definition(String name, Setting chain, Address defaultEscrowWallet) {
        chain.allowOnly(
                "chainId",
                "blockTimeMillis",
                "fallbackDepth",
                "explorerTxUrl",
                "tokens",
                "feeds",
                "sequencerFeed",
                "sanctionsOracle",
                "escrowWallet",
                "maxBlockRange",
                "maxRecipientsPerFilter",
                "retired");
        Address escrowWallet = chain.find("escrowWallet").map(Setting::address).orElse(defaultEscrowWallet);
        var network = new Network(
                name,
                chain.get("chainId").whole(1, Long.MAX_VALUE),
                Duration.ofMillis(chain.get("blockTimeMillis").count(3_600_000)),
                chain.get("fallbackDepth").count(1_000_000),
                chain.get("explorerTxUrl").webAddress(),
                tokens(name, chain.get("tokens"), isRetired(chain)),
                chain.find("feeds").map(ChainDefinitions::feeds).orElse(List.of()),
                chain.find("sequencerFeed").map(Setting::address).orElse(null),
                chain.find("sanctionsOracle").map(Setting::address).orElse(null),
                escrowWallet,
                TellerCode.addressFor(escrowWallet),
                List.of());
        return new ChainDefinition(
                network,
                chain.find("maxBlockRange").map(range -> range.count(1_000_000)).orElse(DEFAULT_BLOCK_RANGE),
                chain.find("maxRecipientsPerFilter")
                        .map(recipients -> recipients.count(MAX_RECIPIENTS_PER_FILTER))
                        .orElse(MAX_RECIPIENTS_PER_FILTER));
    }

    private static List<Token> tokens(String network, Setting section, boolean chainIsRetired) {
        var tokens = new LinkedHashMap<Address, Token>();
        section.members().forEach((symbol, token) -> {
            token.allowOnly("address", "decimals", "resetsApproval", "retired");
            var asset = new Asset(network, symbol.toUpperCase(Locale.ROOT), (int)
                    token.get("decimals").whole(0, 36));
            Address address = token.get("address").address();
            boolean resetsApproval =
                    token.find("resetsApproval").map(Setting::flag).orElse(false);
            Token.Status status = chainIsRetired || isRetired(token) ? Token.Status.RETIRED : Token.Status.OFFERED;
            if (tokens.put(address, new Token(asset, address, resetsApproval, status)) != null)
                throw token.invalid("has the address of another token");
        });
        // A log filter without a contract would match every contract.
        if (tokens.isEmpty()) throw section.invalid("must list a token");
        return List.copyOf(tokens.values());
    }

    private static boolean isRetired(Setting tokenOrChain) {
        return tokenOrChain.find("retired").map(Setting::flag).orElse(false);
    }

    /** A built-in token that the operator has taken out is still read, since payments from before the register may be in it. */
    private static Network withRemovedTokens(Network network, Setting builtIn) {
        if (builtIn.get("chainId").whole(1, Long.MAX_VALUE) != network.chainId()) return network;
        Stream<Token> removed = tokens(network.name(), builtIn.get("tokens"), false).stream()
                .filter(token -> network.findToken(token.asset().token()).isEmpty()
                        && Tokens.at(network, token.address()).isEmpty())
                .map(token -> token.as(Token.Status.REMOVED));
        return network.with(
                network.chainId(),
                Stream.concat(network.tokens().stream(), removed).toList(),
                network.wallet(),
                List.of());
    }

    private static List<PriceFeed> feeds(Setting section) {
        var feeds = new ArrayList<PriceFeed>();
        section.members().forEach((currency, feed) -> {
            feed.allowOnly("address", "heartbeatSeconds");
            feeds.add(new PriceFeed(
                    currency.toUpperCase(Locale.ROOT),
                    feed.get("address").address(),
                    Duration.ofSeconds(feed.get("heartbeatSeconds").count(31_536_000))));
        });
        return List.copyOf(feeds);
    }
}
