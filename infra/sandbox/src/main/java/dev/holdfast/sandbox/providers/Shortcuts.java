package dev.holdfast.sandbox.providers;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.SandboxInfo;
import dev.holdfast.sandbox.client.Answer;
import dev.holdfast.sandbox.client.Caller;
import dev.holdfast.sandbox.client.SandboxClient;
import dev.holdfast.sandbox.providers.shkeeper.Shkeeper;
import dev.holdfast.sandbox.support.Reply;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** Four routes for trying SHKeeper by hand. They reach the service as any caller would, through its public API. */
final class Shortcuts {
    private static final String PREFIX = "/api/payment/shkeeper/";
    private static final Set<String> NAMES = Set.of("test", "callback-test", "create-test-payment", "trigger-webhook");
    private static final int BLOCKS_TO_FINALITY = 16;

    private final Shkeeper shkeeper;
    private final Supplier<SandboxInfo> sandbox;

    Shortcuts(Shkeeper shkeeper, Supplier<SandboxInfo> sandbox) {
        this.shkeeper = shkeeper;
        this.sandbox = sandbox;
    }

    static boolean covers(String path) {
        return path.startsWith(PREFIX) && NAMES.contains(path.substring(PREFIX.length()));
    }

    Router routes() {
        var routes = new Router(PREFIX);
        for (String method : List.of("GET", "POST")) {
            routes.control(
                    method,
                    "test",
                    call -> Map.of("url", sandbox.get().shkeeper().url(), "crypto", shkeeper.cryptos()));
            routes.control(method, "callback-test", call -> sendTestCallback());
        }
        routes.control("POST", "create-test-payment", this::createPayment);
        routes.control("POST", "trigger-webhook", this::pay);
        return routes;
    }

    private Map<String, Object> sendTestCallback() {
        String url = sandbox.get().apiUrl() + PREFIX + "webhook";
        int status = Courier.send(shkeeper.testLetter(url), shkeeper.postage());
        return Map.of(
                "url", url, "status", status, "accepted", shkeeper.postage().accepts(status));
    }

    private JsonNode createPayment(Call call) {
        var client = new SandboxClient(sandbox.get());
        String order = "test-order-" + Ids.hex(6);
        String buyer = orElse(call.text("buyerId"), "test-buyer");
        var offer = Map.of(
                "sellerOfferId",
                order + "-offer",
                "sellerId",
                orElse(call.text("sellerId"), "test-seller"),
                "amount",
                call.amount().orElse(BigDecimal.TEN).toPlainString(),
                "currency",
                "USD");
        data(client.as("sandbox", "service")
                .put("/orders/" + order, Map.of("buyerId", buyer, "offers", List.of(offer))));
        var wish = Map.of(
                "purchaseRequestId",
                order,
                "sellerOfferId",
                order + "-offer",
                "token",
                orElse(call.text("token"), "USDT"),
                "network",
                orElse(call.text("network"), "bsc"));
        return data(client.as(buyer, "buyer").post("/shkeeper/intents", wish));
    }

    /** The service believes no callback without money behind it, so this pays the invoice for real. */
    private JsonNode pay(Call call) {
        if (!call.text("paymentId").matches("[\\w-]+")) throw Rejected.input("paymentId must be the id of a payment");
        var client = new SandboxClient(sandbox.get());
        Caller admin = client.as("sandbox", "admin");
        String path = "/" + call.text("paymentId");
        JsonNode address = body(admin.get(path)).findPath("walletAddress");
        if (!address.isTextual()) throw Rejected.input("That payment has no SHKeeper invoice");
        shkeeper.deposit(address.asText(), "", call.amount());
        sandbox.get().chains().keySet().forEach(network -> client.chain(network).mine(BLOCKS_TO_FINALITY));
        client.awaitIdle();
        return data(admin.get(path));
    }

    /** Some routes wrap their answer and some do not. */
    private static JsonNode data(Answer answer) {
        JsonNode body = body(answer);
        return body.has("data") ? body.path("data") : body;
    }

    /** The service's refusal is passed on as it is. */
    private static JsonNode body(Answer answer) {
        if (answer.status() / 100 == 2) return answer.json();
        throw new Rejected(
                Reply.of(answer.status(), "application/json", answer.body().getBytes(UTF_8)));
    }

    private static String orElse(String text, String fallback) {
        return text.isEmpty() ? fallback : text;
    }
}
