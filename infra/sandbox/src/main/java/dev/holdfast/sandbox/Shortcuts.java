package dev.holdfast.sandbox;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.providers.Call;
import dev.holdfast.sandbox.providers.Ids;
import dev.holdfast.sandbox.providers.Rejected;
import dev.holdfast.sandbox.providers.Router;
import dev.holdfast.sandbox.providers.SimulatorContext;
import dev.holdfast.sandbox.providers.WebhookSender;
import dev.holdfast.sandbox.providers.shkeeper.Shkeeper;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.LoopbackClient;
import dev.holdfast.sandbox.support.Reply;
import dev.holdfast.sandbox.support.Tokens;
import dev.holdfast.servers.DevChain;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Four routes for trying SHKeeper by hand. They reach the service as any caller would, through its public API. */
record Shortcuts(Shkeeper shkeeper, String shkeeperUrl, SimulatorContext context, Tokens tokens) {
    private static final String API = "/api/payment";
    private static final String PREFIX = API + "/shkeeper/";
    private static final Set<String> NAMES = Set.of("test", "callback-test", "create-test-payment", "trigger-webhook");
    private static final Duration TIMEOUT = Duration.ofMinutes(6);

    static boolean covers(String path) {
        return path.startsWith(PREFIX) && NAMES.contains(path.substring(PREFIX.length()));
    }

    Router routes() {
        var routes = new Router(PREFIX);
        for (String method : List.of("GET", "POST")) {
            routes.control(method, "test", call -> Map.of("url", shkeeperUrl, "crypto", shkeeper.cryptos()));
            routes.control(method, "callback-test", call -> sendTestCallback());
        }
        routes.control("POST", "create-test-payment", this::createPayment);
        routes.control("POST", "trigger-webhook", this::pay);
        return routes;
    }

    private Map<String, Object> sendTestCallback() {
        String url = context.apiUrl() + PREFIX + "webhook";
        int status = WebhookSender.send(shkeeper.testDelivery(url), shkeeper.webhookProtocol());
        return Map.of(
                "url",
                url,
                "status",
                status,
                "accepted",
                shkeeper.webhookProtocol().accepts(status));
    }

    private JsonNode createPayment(Call call) {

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
        send(
                tokens.issue("sandbox", "service"),
                "PUT",
                API + "/orders/" + order,
                Json.bytes(Map.of("buyerId", buyer, "offers", List.of(offer))));
        var intent = Map.of(
                "purchaseRequestId",
                order,
                "sellerOfferId",
                order + "-offer",
                "token",
                orElse(call.text("token"), "USDT"),
                "network",
                orElse(call.text("network"), "bsc"));
        return data(send(tokens.issue(buyer, "buyer"), "POST", PREFIX + "intents", Json.bytes(intent)));
    }

    /** The service believes no callback without money behind it, so this pays the invoice for real. */
    private JsonNode pay(Call call) {
        if (!call.text("paymentId").matches("[\\w-]+")) throw Rejected.input("paymentId must be the id of a payment");

        String admin = tokens.issue("sandbox", "admin");
        String path = API + "/" + call.text("paymentId");
        JsonNode address = send(admin, "GET", path, new byte[0]).findPath("walletAddress");
        if (!address.isTextual()) throw Rejected.input("That payment has no SHKeeper invoice");
        shkeeper.deposit(address.asText(), "", call.amount());
        context.chains().forEach(DevChain::reachFinality);
        send(admin, "POST", Controls.PREFIX + "idle", new byte[0]);
        return data(send(admin, "GET", path, new byte[0]));
    }

    /** Some routes wrap their answer and some do not. */
    private static JsonNode data(JsonNode body) {
        return body.has("data") ? body.path("data") : body;
    }

    /** The service's refusal is passed on as it is. */
    private JsonNode send(String token, String method, String path, byte[] body) {
        Reply reply = LoopbackClient.send(
                method, context.apiUrl() + path, Map.of("Authorization", "Bearer " + token), body, TIMEOUT);
        if (!reply.ok()) throw new Rejected(reply);
        return Json.parse(reply.body());
    }

    private static String orElse(String text, String fallback) {
        return text.isEmpty() ? fallback : text;
    }
}
