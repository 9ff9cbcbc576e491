package dev.holdfast.bench.soak;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.api.json.Json;
import dev.holdfast.servers.DevChain;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One release or refund, from the admin's request until it is settled. */
final class Payout {
    private final Callers callers;
    private final Coin coin;
    private final String path;
    private final String method;
    private final String recipient;
    private final Map<String, String> request;
    private JsonNode instruction = Json.object();

    /** {@code path} is the payment's {@code release} or {@code refund} route, and {@code request} its body. */
    Payout(Callers callers, Coin coin, String path, Map<String, String> request, String recipient) {
        this.callers = callers;
        this.coin = coin;
        this.path = path;
        this.request = request;
        this.method = requireNonNull(request.get("method"));
        this.recipient = recipient;
    }

    /** A payout that names nonces is asked for right before it is signed, with nothing else in between. */
    boolean namesNonces() {
        return method.equals("request.network") || method.equals("admin_wallet");
    }

    void ask() {
        instruction = callers.post(callers::admin, path, request, requireNonNull(request.get("reason")));
        approveIfNeeded();
    }

    private void approveIfNeeded() {
        if (instruction.path("state").asText().equals("awaiting_approval"))
            instruction = callers.post(callers::secondAdmin, instructionPath() + "/approve", Map.of());
    }

    /** SHKeeper sends its own payouts. */
    boolean needsSigning() {
        return !method.equals("shkeeper");
    }

    void sign() {
        send(transactionsOf(instruction));
    }

    /** After a reorg has dropped the last transaction, only that one is sent again, under the same nonce. */
    void signLastAgain() {
        List<JsonNode> all = transactionsOf(instruction);
        send(all.subList(all.size() - 1, all.size()));
    }

    /** Sends what a cancelled instruction offers to make sure that it never pays. */
    void signVoid() {
        send(transactionsOf(callers.get(instructionPath())));
    }

    boolean isCancelled() {
        return state().equals("cancelled");
    }

    /** Does what the runbook says about a payout that failed or whose outcome is unknown. */
    boolean isSettled() {
        String state = state();
        Optional<String> hash = state.equals("unknown") ? findOnExplorer() : Optional.empty();
        if (hash.isPresent()) {
            Callers.insist(() -> callers.admin().post(path + "/confirm", Map.of("txHash", hash.get())));
        } else if (state.equals("unknown") || state.equals("failed")) {
            callers.post(callers::admin, instructionPath() + "/cancel", Map.of());
            callers.post(
                    callers::secondAdmin,
                    instructionPath() + "/cancel",
                    Map.of("override", true, "reason", "Not on the explorer"));
            instruction = callers.post(callers::admin, instructionPath() + "/retry", Map.of());
            approveIfNeeded();
        }
        return state.equals("settled");
    }

    DevChain chain() {
        return coin.chain(callers.sandbox().client());
    }

    private Optional<String> findOnExplorer() {
        Map<String, Object> filter = Map.of(
                "fromBlock",
                "0x0",
                "address",
                chain().token(coin.token).address(),
                "topics",
                Arrays.asList(null, null, "0x" + "0".repeat(24) + recipient.substring(2)));
        return chain().rpc("eth_getLogs", filter)
                .valueStream()
                .map(log -> log.path("transactionHash").asText())
                .findFirst();
    }

    private String state() {
        return callers.get(instructionPath()).path("state").asText();
    }

    private String instructionPath() {
        return "/instructions/" + instruction.path("id").asText();
    }

    private void send(List<JsonNode> transactions) {
        callers.sandbox()
                .client()
                .sendTransactions(Json.object().set("transactions", Json.array(transactions.stream())));
    }

    private static List<JsonNode> transactionsOf(JsonNode instruction) {
        return instruction.path("transactions").valueStream().toList();
    }

    @Override
    public String toString() {
        return callers.orderId() + " " + path;
    }
}
