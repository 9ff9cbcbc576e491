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

/** The chains of {@code chains.json}, with the operator's ChainDefinitions merged over them. */
final class ChainDefinitions {
    private static final int DEFAULT_BLOCK_RANGE = 2_000;
    private static final int MAX_RECIPIENTS_PER_FILTER = 500;

    private ChainDefinitions() {}

    static Map<String, ChainDefinition> read(String overrides, Address escrowWallet) {
        var merged = (ObjectNode) Resources.json("chains.json");
        if (!Pasted.trim(overrides).isEmpty()) merge(merged, parse(Pasted.trim(overrides)));
        var definitions = new LinkedHashMap<String, ChainDefinition>();
        new Setting("ChainDefinitions", merged).members().forEach((key, chain) -> {
            String name = key.toLowerCase(Locale.ROOT);
            definitions.put(name, definition(name, chain, escrowWallet));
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
                "maxRecipientsPerFilter");
        Address escrowWallet = chain.find("escrowWallet").map(Setting::address).orElse(defaultEscrowWallet);
        var network = new Network(
                name,
                chain.get("chainId").whole(1, Long.MAX_VALUE),
                Duration.ofMillis(chain.get("blockTimeMillis").count(3_600_000)),
                chain.get("fallbackDepth").count(1_000_000),
                chain.get("explorerTxUrl").webAddress(),
                tokens(name, chain.get("tokens")),
                chain.find("feeds").map(ChainDefinitions::feeds).orElse(List.of()),
                chain.find("sequencerFeed").map(Setting::address).orElse(null),
                chain.find("sanctionsOracle").map(Setting::address).orElse(null),
                escrowWallet,
                TellerCode.addressFor(escrowWallet));
        return new ChainDefinition(
                network,
                chain.find("maxBlockRange").map(range -> range.count(1_000_000)).orElse(DEFAULT_BLOCK_RANGE),
                chain.find("maxRecipientsPerFilter")
                        .map(recipients -> recipients.count(MAX_RECIPIENTS_PER_FILTER))
                        .orElse(MAX_RECIPIENTS_PER_FILTER));
    }

    private static List<Token> tokens(String network, Setting section) {
        var tokens = new LinkedHashMap<Address, Token>();
        section.members().forEach((symbol, token) -> {
            token.allowOnly("address", "decimals", "resetsApproval");
            var asset = new Asset(network, symbol.toUpperCase(Locale.ROOT), (int)
                    token.get("decimals").whole(0, 36));
            Address address = token.get("address").address();
            boolean resetsApproval =
                    token.find("resetsApproval").map(Setting::flag).orElse(false);
            if (tokens.put(address, new Token(asset, address, resetsApproval)) != null)
                throw token.invalid("has the address of another token");
        });
        // A log filter without a contract would match every contract.
        if (tokens.isEmpty()) throw section.invalid("must list a token");
        return List.copyOf(tokens.values());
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
