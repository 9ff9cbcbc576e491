package dev.holdfast.sandbox.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.SandboxInfo;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.LoopbackClient;
import dev.holdfast.sandbox.support.SandboxException;
import dev.holdfast.sandbox.support.Tokens;
import dev.holdfast.servers.DevChain;
import dev.holdfast.servers.DevChain.Preset;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The marketplace's side of a sandbox: its users, its wallets, and the controls. Safe to share between threads. */
public final class SandboxClient {
    private static final String API = "/api/payment";

    private final SandboxInfo info;
    private final BiConsumer<HttpRequest, Answer> check;
    private final HttpClient http = LoopbackClient.newClient();
    private final Map<Preset, DevChain> chains = new ConcurrentHashMap<>();

    public SandboxClient(SandboxInfo info) {
        this(info, (request, answer) -> {});
    }

    /** {@code check} sees every answer before its caller does, and throws to object. */
    public SandboxClient(SandboxInfo info, BiConsumer<HttpRequest, Answer> check) {
        this.info = info;
        this.check = check;
    }

    public SandboxInfo info() {
        return info;
    }

    /** A signed-in caller. The role is {@code admin}, {@code service}, or anything else for a user. */
    public Caller as(String userId, String role) {
        return withToken(token(userId, role));
    }

    public Caller withToken(String token) {
        return new Caller(
                        http,
                        check,
                        info.apiUrl() + API,
                        info.wsUrl() + "?token=" + URLEncoder.encode(token, UTF_8),
                        Map.of())
                .header("Authorization", "Bearer " + token);
    }

    public Caller anonymous() {
        return new Caller(http, check, info.apiUrl() + API, info.wsUrl(), Map.of());
    }

    /** Without a token, and with paths that start at the server's root instead of {@code /api/payment}. */
    public Caller root() {
        return new Caller(http, check, info.apiUrl(), info.wsUrl(), Map.of());
    }

    /** A token that outlives any likely move of the clock. */
    public String token(String userId, String role) {
        return new Tokens(info.jwtSecret()).issue(userId, role);
    }

    /** A token with exactly these claims, signed with the marketplace's secret. */
    public String token(Map<String, ?> claims) {
        return new Tokens(info.jwtSecret()).sign(claims);
    }

    /** Opens the console, signed in as that admin. */
    public String consoleLink(String adminId) {
        return info.apiUrl() + "/console#token=" + token(adminId, "admin");
    }

    /** Runs a function such as {@code poller} once, waits until its events are delivered, and returns its result. */
    public JsonNode run(String function) {
        return root().post("/sandbox/run/" + function).data();
    }

    public void awaitIdle() {
        root().post("/sandbox/idle").expect(200);
    }

    /** Moves the service's and the chains' time, and returns the new time. */
    public Instant advanceClock(Duration by) {
        return Instant.parse(root().post("/sandbox/clock", Map.of("advanceSeconds", by.toSeconds()))
                .data()
                .path("now")
                .asText());
    }

    public ShkeeperControls shkeeper() {
        return new ShkeeperControls(root());
    }

    public RequestNetworkControls requestNetwork() {
        return new RequestNetworkControls(root());
    }

    /** The chain called {@code bsc} or {@code ethereum}. */
    public DevChain chain(String network) {
        return chain(preset -> preset.network().equalsIgnoreCase(network), network);
    }

    /** Sends an Instruction's {@code transactions[]} in order, as the escrow wallet would, and returns their hashes. */
    public List<String> sendTransactions(JsonNode instruction) {
        List<JsonNode> transactions = Json.elements(instruction.path("transactions"));
        if (transactions.isEmpty()) throw new SandboxException("The instruction has no transactions: " + instruction);
        var hashes = new ArrayList<String>();
        for (JsonNode transaction : transactions) {
            long chainId = transaction.path("chainId").asLong();
            DevChain chain = chain(preset -> preset.chainId() == chainId, Long.toString(chainId));
            hashes.add(chain.send(transaction.path("from").asText(), transaction));
        }
        return hashes;
    }

    /** Gives a seller a payout address, by signing the service's challenge with one of anvil's accounts. */
    public void proveDestination(Caller seller, String network, String wallet) {
        JsonNode challenge = seller.post("/destinations/challenge", Map.of("network", network, "address", wallet))
                .data();
        String signature =
                chain(network).personalSign(wallet, challenge.path("message").asText());
        seller.post("/destinations", Map.of("network", network, "address", wallet, "signature", signature))
                .expect(200);
    }

    private DevChain chain(Predicate<Preset> wanted, String name) {
        Preset preset = Stream.of(Preset.values())
                .filter(wanted)
                .findFirst()
                .orElseThrow(() -> new SandboxException("The sandbox has no chain " + name + "."));
        String rpcUrl = requireNonNull(info.chains().get(preset.network())).rpcUrl();
        return chains.computeIfAbsent(preset, key -> DevChain.attach(key, URI.create(rpcUrl)));
    }
}
