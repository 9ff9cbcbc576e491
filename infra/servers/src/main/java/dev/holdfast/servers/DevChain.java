package dev.holdfast.servers;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.web3j.utils.Numeric;

/**
 * An anvil node dressed as a real network, and the means to act on it as a buyer, a wallet or time itself would.
 * Addresses carry their EIP-55 checksum, and amounts are base units. Safe to share between threads.
 */
public final class DevChain implements AutoCloseable {
    private static final Duration MINING_LIMIT = Duration.ofSeconds(30);
    private static final int BLOCKS_TO_FINALITY = 16;
    private static final String GAS_MONEY = Numeric.toHexStringWithPrefix(BigInteger.TEN.pow(19));

    /** Mints and deploys, so that every other account's history holds only what a test did with it. */
    private static final int SETUP_ACCOUNT = 9;

    private final Preset preset;
    private final JsonRpc rpc;
    private final Runnable stop;
    private final List<String> accounts = new ArrayList<>();
    private final String teller;

    private DevChain(Preset preset, JsonRpc rpc, Runnable stop) {
        this.preset = preset;
        this.rpc = rpc;
        this.stop = stop;
        long actual = Long.decode(rpc.call("eth_chainId").asText());
        if (actual != preset.chainId()) {
            throw new IllegalStateException("%s is chain %d, not %s".formatted(rpc.url(), actual, preset.network()));
        }
        rpc.call("eth_accounts").forEach(account -> accounts.add(Abi.address(account.asText())));
        this.teller = tellerFor(accounts.get(0));
    }

    public static DevChain start(Preset preset, Options options) {
        var anvil = new Anvil(preset.chainId(), options);
        try {
            var chain = new DevChain(preset, anvil.rpc(), anvil::close);
            Genesis.ensure(chain);
            // The finalized block must have the contracts and, after a restart, a state that anvil still holds.
            chain.mine(Anvil.FINALITY_LAG + 1);
            anvil.keepSaving();
            return chain;
        } catch (RuntimeException e) {
            anvil.close();
            throw e;
        }
    }

    /** Drives a chain that something else started. Closing it leaves that chain running. */
    public static DevChain attach(Preset preset, URI rpcUrl) {
        return new DevChain(preset, new JsonRpc(rpcUrl), () -> {});
    }

    /** Where the Teller of an escrow wallet is, or will be, on any chain. */
    public static String tellerFor(String escrow) {
        return Create2.address(Artifact.named("Teller").initCode(escrow));
    }

    public Preset preset() {
        return preset;
    }

    public URI rpcUrl() {
        return rpc.url();
    }

    public long chainId() {
        return preset.chainId();
    }

    public String escrow() {
        return account(0);
    }

    public String teller() {
        return teller;
    }

    /** One of anvil's ten funded, unlocked accounts. */
    public String account(int index) {
        return accounts.get(index);
    }

    public Token token(String symbol) {
        return preset.token(symbol);
    }

    public String mint(String symbol, String to, BigInteger units) {
        return arrange(token(symbol).address(), Abi.call("mint(address,uint256)", to, units));
    }

    public String transfer(String symbol, String from, String to, BigInteger units) {
        return send(from, token(symbol).address(), Abi.call("transfer(address,uint256)", to, units), "0x0");
    }

    public BigInteger balanceOf(String symbol, String holder) {
        return Numeric.toBigInt(call(token(symbol).address(), Abi.call("balanceOf(address)", holder)));
    }

    /** Puts {@code holder} on the issuer's blocklist, or takes it off. */
    public void setFrozen(String symbol, String holder, boolean frozen) {
        arrange(token(symbol).address(), Abi.call("setFrozen(address,bool)", holder, frozen));
    }

    /** Sets a USD price, with 8 decimals, that is always as fresh as the block it is read at. */
    public void setFeed(String currency, BigInteger answer) {
        arrange(preset.feed(currency), Abi.call("setFresh(int256)", answer));
    }

    /** Sets a USD price, with 8 decimals, that ages from {@code updatedAt}. */
    public void setFeed(String currency, BigInteger answer, Instant updatedAt) {
        arrange(preset.feed(currency), Abi.call("set(int256,uint256)", answer, updatedAt.getEpochSecond()));
    }

    /** Sends from an unlocked account and returns the hash once it is mined. Throws if it reverted. */
    public String send(String from, String to, String data, String valueHex) {
        return transact(Map.of("from", from, "to", to, "data", data, "value", valueHex));
    }

    /** The same, for a transaction in JSON. Its {@code data} and {@code value} may be left out. */
    public String send(String from, JsonNode transaction) {
        String data = transaction.path("data").asText("0x");
        return send(
                from,
                transaction.path("to").asText(),
                data,
                transaction.path("value").asText("0x0"));
    }

    /** Sends from any address, as if its key were at hand. One that is not anvil's own is given gas first. */
    public synchronized String sendAs(String from, String to, String data) {
        if (accounts.subList(0, SETUP_ACCOUNT + 1).contains(Abi.address(from))) return send(from, to, data, "0x0");
        rpc("anvil_setBalance", from, GAS_MONEY);
        rpc("anvil_impersonateAccount", from);
        try {
            return send(from, to, data, "0x0");
        } finally {
            rpc("anvil_stopImpersonatingAccount", from);
        }
    }

    /** Sends a transaction whose sender does not matter. */
    public String arrange(String to, String data) {
        return send(account(SETUP_ACCOUNT), to, data, "0x0");
    }

    /** The return data of a call at the latest block. */
    public String call(String to, String data) {
        return rpc("eth_call", Map.of("to", to, "data", data), "latest").asText();
    }

    /** Waits for the transaction to be mined. */
    public JsonNode receipt(String hash) {
        return Waiting.forValue(
                        MINING_LIMIT,
                        () -> Optional.of(rpc("eth_getTransactionReceipt", hash))
                                .filter(JsonNode::isObject))
                .orElseThrow(() -> new IllegalStateException("Transaction " + hash + " was not mined"));
    }

    /** Deploys a new instance and returns its address. */
    public String deploy(String initCode) {
        String hash = transact(Map.of("from", account(SETUP_ACCOUNT), "data", initCode));
        return Abi.address(receipt(hash).path("contractAddress").asText());
    }

    /** Deploys to {@link Create2#address(String)}, unless the contract is already there. */
    public synchronized String deployOnce(String initCode) {
        String address = Create2.address(initCode);
        if (!hasCode(address)) arrange(Create2.DEPLOYER, Create2.ZERO_SALT + initCode.substring(2));
        return address;
    }

    public String deployTeller(String escrow) {
        return deployOnce(Artifact.named("Teller").initCode(escrow));
    }

    /** Puts a contract at an address of the caller's choosing, without running its constructor. */
    public void setCode(String address, Artifact contract) {
        rpc("anvil_setCode", address, contract.deployedBytecode());
    }

    public boolean hasCode(String address) {
        return !rpc("eth_getCode", address, "latest").asText().equals("0x");
    }

    public void mine(int blocks) {
        // In steps, so that a busy machine does not run one call into its time-out.
        for (int left = blocks; left > 0; left -= 500) rpc("anvil_mine", Math.min(left, 500));
    }

    /** Mines enough blocks for everything so far to be final. */
    public void reachFinality() {
        mine(BLOCKS_TO_FINALITY);
    }

    /** Moves the clock forward, and mines a block that shows it. */
    public void advanceTime(long seconds) {
        rpc("evm_increaseTime", seconds);
        mine(1);
    }

    /** The timestamp of the latest block. */
    public Instant time() {
        return Instant.ofEpochSecond(
                Long.decode(rpc.block("latest").path("timestamp").asText()));
    }

    /** Replaces the last {@code depth} blocks with empty ones. Their transactions are gone. */
    public synchronized void reorg(int depth) {
        long now = Long.decode(rpc.block("pending").path("timestamp").asText());
        rpc("anvil_reorg", depth, List.of());
        // Anvil winds its clock back to the fork, which no real chain does.
        rpc("evm_setTime", Math.max(now, time().getEpochSecond()));
    }

    /** An EIP-191 signature over {@code message} as UTF-8 text. */
    public String personalSign(String account, String message) {
        return rpc("personal_sign", Numeric.toHexString(message.getBytes(UTF_8)), account)
                .asText();
    }

    /** The result of any JSON-RPC method. An error reply is thrown. */
    public JsonNode rpc(String method, Object... params) {
        return rpc.call(method, params);
    }

    @Override
    public void close() {
        stop.run();
    }

    /** One at a time, because anvil gives simultaneous transactions of one account the same nonce. */
    private synchronized String transact(Map<String, String> transaction) {
        String hash = rpc("eth_sendTransaction", transaction).asText();
        if (receipt(hash).path("status").asText().equals("0x1")) return hash;
        JsonNode trace = rpc("debug_traceTransaction", hash, Map.of("tracer", "callTracer"));
        String reason = trace.path("revertReason").asText(trace.path("output").asText("no reason given"));
        throw new IllegalStateException("Transaction %s reverted: %s".formatted(hash, reason));
    }

    /** A stablecoin at its real address; {@code contract} names the stand-in that shares its habits. */
    public record Token(String symbol, String address, int decimals, String contract) {
        public BigInteger units(BigDecimal wholeTokens) {
            return wholeTokens.movePointRight(decimals).toBigIntegerExact();
        }

        public BigDecimal wholeTokens(BigInteger units) {
            return new BigDecimal(units, decimals);
        }
    }

    /** A real network's id, tokens and Chainlink feeds against USD. */
    @SuppressWarnings("ImmutableEnumChecker") // The collections are unmodifiable.
    public enum Preset {
        BSC(
                56,
                List.of(
                        new Token("USDT", "0x55d398326f99059fF775485246999027B3197955", 18, "PeggedToken"),
                        new Token("USDC", "0x8AC76a51cc950d9822D68b83fE1Ad97B32Cd580d", 18, "PeggedToken")),
                Map.of(
                        "USDT", "0xB97Ad0E74fa7d920791E90258A6E2085088b4320",
                        "USDC", "0x51597f405303C4377E36123cBc172b13269EA163",
                        "EUR", "0x0bf79F617988C472DcA68ff41eFe1338955b9A80")),
        ETHEREUM(
                1,
                List.of(
                        new Token("USDT", "0xdAC17F958D2ee523a2206206994597C13D831ec7", 6, "TetherToken"),
                        new Token("USDC", "0xA0b86991c6218b36c1d19D4a2e9Eb0cE3606eB48", 6, "CircleToken")),
                Map.of(
                        "USDT", "0x3E7d1eAB13ad0104d2750B8863b489D65364e32D",
                        "USDC", "0x8fFfFfd4AfB6115b954Bd326cbe7B4BA576818f6",
                        "EUR", "0xb49f677943BC038e9857d61E7d053CaA2C1734C1",
                        "TRY", "0xB09fC5fD3f11Cf9eb5E1C5Dba43114e3C9f477b5"));

        private final long chainId;
        private final List<Token> tokens;
        private final Map<String, String> feeds;

        Preset(long chainId, List<Token> tokens, Map<String, String> feeds) {
            this.chainId = chainId;
            this.tokens = tokens;
            this.feeds = Collections.unmodifiableMap(new TreeMap<>(feeds));
        }

        /** The network's name in the API: {@code bsc} or {@code ethereum}. */
        public String network() {
            return name().toLowerCase(Locale.ROOT);
        }

        public long chainId() {
            return chainId;
        }

        public List<Token> tokens() {
            return tokens;
        }

        /** Feed addresses by currency or token symbol. */
        public Map<String, String> feeds() {
            return feeds;
        }

        public Token token(String symbol) {
            return tokens.stream()
                    .filter(token -> token.symbol().equalsIgnoreCase(symbol))
                    .findFirst()
                    .orElseThrow(() -> new IllegalArgumentException(network() + " has no token " + symbol));
        }

        public String feed(String currency) {
            String address = feeds.get(currency.toUpperCase(Locale.ROOT));
            if (address == null) throw new IllegalArgumentException(network() + " has no feed for " + currency);
            return address;
        }
    }

    /** How to run a chain. Port 0 is any free port. */
    public record Options(
            Optional<Path> stateDirectory, Optional<Duration> blockTime, int port, Optional<Instant> startTime) {
        /** Keeps nothing, and mines one block for each transaction. */
        public static Options temporary() {
            return new Options(Optional.empty(), Optional.empty(), 0, Optional.empty());
        }

        /** State, blocks, logs and receipts survive a restart. The states of earlier blocks do not. */
        public Options withStateDirectory(Path directory) {
            return new Options(Optional.of(directory), blockTime, port, startTime);
        }

        /** Also mines on a timer. A transaction is still mined at once. */
        public Options withBlockTime(Duration interval) {
            return new Options(stateDirectory, Optional.of(interval), port, startTime);
        }

        public Options withPort(int number) {
            return new Options(stateDirectory, blockTime, number, startTime);
        }

        /** Starts the clock here instead of now. A restored chain never goes back before its last block. */
        public Options withStartTime(Instant time) {
            return new Options(stateDirectory, blockTime, port, Optional.of(time));
        }
    }
}
