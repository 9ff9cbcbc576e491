package dev.holdfast.bench.soak;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.api.json.Json;
import dev.holdfast.bench.Threads;
import dev.holdfast.sandbox.client.Answer;
import dev.holdfast.sandbox.client.Caller;
import dev.holdfast.sandbox.support.SandboxException;
import dev.holdfast.servers.DevChain;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** One order, played by people who try again under the same idempotency key until they get an answer. */
final class Sale {
    private static final int MAX_TRIES = 600;
    private static final String DIRECT = "straight to the wallet";
    private static final List<String> RAILS = List.of("amn.scanner", "request.network", "shkeeper", DIRECT);

    final String orderId;
    final String recipient;
    final boolean refunded;
    private final String rail;
    private final BigDecimal price;
    private final String method;
    private final SandboxProcess sandbox;
    private String paymentId = "";
    private JsonNode intent = Json.object();
    private JsonNode instruction = Json.object();

    Sale(int number, Random random, SandboxProcess sandbox) {
        this.orderId = "order-" + number;
        this.recipient = "0x%040d".formatted(1_000_000 + number);
        this.rail = RAILS.get(number % RAILS.size());
        // All pay from one wallet, so direct payments that are open together can be told apart only by their price.
        this.price = BigDecimal.valueOf(10 + (rail.equals(DIRECT) ? number % 490 : random.nextInt(490)));
        this.refunded = random.nextInt(4) == 0;
        this.method = drawMethod(random);
        this.sandbox = sandbox;
    }

    private String drawMethod(Random random) {
        if (rail.equals("shkeeper")) return rail;
        int draw = random.nextInt(4);
        if (draw == 0 && rail.equals("request.network") && !refunded) return rail;
        return draw == 1 ? "admin_wallet" : "teller";
    }

    /** Worked out here, not read from the service. */
    BigDecimal owedToRecipient() {
        return refunded ? price : price.multiply(new BigDecimal("0.975"));
    }

    void open() {
        Map<String, String> offer = Map.of(
                "sellerOfferId",
                "offer",
                "sellerId",
                "seller-" + orderId,
                "amount",
                price.toString(),
                "currency",
                "USD");
        insist(() -> admin("admin-1")
                .put("/orders/" + orderId, Map.of("buyerId", "buyer-" + orderId, "offers", List.of(offer))));
        if (rail.equals(DIRECT)) openDirectly();
        else openIntent();
        post(
                () -> admin("admin-1"),
                "/destinations",
                Map.of("sellerId", "seller-" + orderId, "network", "bsc", "address", recipient, "reason", "Soak"));
    }

    private void openIntent() {
        intent = post(
                this::buyer,
                "/intents",
                Map.of(
                        "purchaseRequestId",
                        orderId,
                        "sellerOfferId",
                        "offer",
                        "provider",
                        rail,
                        "refundAddress",
                        recipient));
        paymentId = intent.path("paymentId").asText();
    }

    private void openDirectly() {
        JsonNode saved = post(
                this::buyer,
                "/decentralized/save",
                Map.of(
                        "purchaseRequestId",
                        orderId,
                        "buyerId",
                        "buyer-" + orderId,
                        "amount",
                        price.toString(),
                        "refundAddress",
                        recipient));
        paymentId = saved.path("id").asText();
        insist(() -> {
            DevChain chain = sandbox.client().chain("bsc");
            String signature = chain.personalSign(
                    chain.account(1), saved.path("claimMessage").asText());
            return buyer().put("/decentralized/update", Map.of("paymentId", paymentId, "signature", signature));
        });
    }

    /** After a reorg has dropped the last transaction, only that one is sent again. */
    void pay(DevChain chain, boolean lastOnly) {
        String payer = chain.account(1);
        DevChain.Token usdt = chain.token("USDT");
        if (rail.equals(DIRECT)) {
            chain.transfer("USDT", payer, chain.escrow(), usdt.units(price));
        } else if (intent.has("walletAddress")) {
            var amount = new BigDecimal(intent.path("amount").asText());
            chain.transfer("USDT", payer, intent.path("walletAddress").asText(), usdt.units(amount));
        } else {
            transactions(intent, lastOnly).forEach(call -> chain.send(payer, call));
        }
    }

    boolean isFunded() {
        return get("/" + paymentId).path("completedAt").isTextual();
    }

    void deliver() {
        post(() -> admin("admin-1"), "/" + paymentId + "/deliver", Map.of());
    }

    /** A payout that names nonces is asked for right before it is signed, with nothing else in between. */
    boolean namesNonces() {
        return method.equals("request.network") || method.equals("admin_wallet");
    }

    void askForPayout() {
        instruction = post(
                () -> admin("admin-1"),
                "/" + paymentId + (refunded ? "/refund" : "/release"),
                Map.of("method", method, "reason", "Soak"));
    }

    /** SHKeeper sends its own payouts. */
    boolean needsSigning() {
        return !instruction.path("transactions").isEmpty();
    }

    /** After a reorg has dropped the last transaction, only that one is sent again, under the same nonce. */
    void sign(boolean lastOnly) {
        sandbox.client()
                .sendTransactions(Json.object().set("transactions", Json.array(transactions(instruction, lastOnly))));
    }

    private static Stream<JsonNode> transactions(JsonNode answer, boolean lastOnly) {
        JsonNode calls = answer.path("transactions");
        return calls.valueStream().skip(lastOnly ? calls.size() - 1 : 0);
    }

    /** Does what the runbook says about a payout that failed or whose outcome is unknown. */
    boolean isPaidOut(Function<String, Optional<String>> payoutOnExplorer) {
        String path = "/instructions/" + instruction.path("id").asText();
        String state = get(path).path("state").asText();
        Optional<String> hash = state.equals("unknown") ? payoutOnExplorer.apply(recipient) : Optional.empty();
        if (hash.isPresent()) {
            insist(() -> admin("admin-1")
                    .post(
                            "/" + paymentId + (refunded ? "/refund" : "/release") + "/confirm",
                            Map.of("txHash", hash.get())));
        } else if (state.equals("unknown") || state.equals("failed")) {
            post(() -> admin("admin-1"), path + "/cancel", Map.of());
            post(() -> admin("admin-2"), path + "/cancel", Map.of("override", true, "reason", "Not on the explorer"));
            instruction = post(() -> admin("admin-1"), path + "/retry", Map.of());
        }
        return state.equals("settled");
    }

    JsonNode funds() {
        return get("/" + paymentId + "/funds");
    }

    private JsonNode get(String path) {
        return insist(() -> admin("admin-1").get(path));
    }

    private JsonNode post(Supplier<Caller> caller, String path, Map<String, ?> body) {
        return insist(
                () -> caller.get().header("Idempotency-Key", orderId + path).post(path, body));
    }

    private Caller buyer() {
        return sandbox.client().as("buyer-" + orderId, "user");
    }

    private Caller admin(String id) {
        return sandbox.client().as(id, "admin");
    }

    /** No answer and "try again" are tried again. Any other refusal is a failure of the soak. */
    static JsonNode insist(Supplier<Answer> request) {
        for (int attempt = 1; ; attempt++) {
            Answer answer = null;
            try {
                answer = request.get();
            } catch (SandboxException | UncheckedIOException noAnswer) {
                if (attempt == MAX_TRIES) throw noAnswer;
            }
            if (answer != null && (attempt == MAX_TRIES || !isWorthRetrying(answer))) return answer.data();
            Threads.pause(Duration.ofMillis(250));
        }
    }

    /** A 500 without a code is the gateway's, for a function that ran out of time. One with a code is a bug. */
    private static boolean isWorthRetrying(Answer answer) {
        return answer.status() == 502
                || answer.status() == 503
                || (answer.status() == 500 && answer.code().isEmpty());
    }
}
