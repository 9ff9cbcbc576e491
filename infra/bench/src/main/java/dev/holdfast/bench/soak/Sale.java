package dev.holdfast.bench.soak;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.api.json.Json;
import dev.holdfast.servers.DevChain;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One order, played by its {@link Script}. */
final class Sale {
    final Script script;
    private final Callers callers;
    private final List<Payout> payouts = new ArrayList<>();
    private String paymentId = "";
    private JsonNode intent = Json.object();
    private @Nullable Payout recalled;
    private boolean lostAPayment;

    Sale(Script script, SandboxProcess sandbox) {
        this.script = script;
        this.callers = new Callers(sandbox, script.orderId());
    }

    void open() {
        Map<String, String> offer = Map.of(
                "sellerOfferId",
                "offer",
                "sellerId",
                callers.sellerId(),
                "amount",
                script.price().toString(),
                "currency",
                "USD");
        Callers.insist(() -> callers.admin()
                .put("/orders/" + script.orderId(), Map.of("buyerId", callers.buyerId(), "offers", List.of(offer))));
        if (script.rail() == Rail.DIRECT) openDirectly();
        else openIntent();
        callers.post(
                callers::admin,
                "/destinations",
                Map.of(
                        "sellerId",
                        callers.sellerId(),
                        "network",
                        script.coin().network,
                        "address",
                        script.sellerAddress(),
                        "reason",
                        "Soak"));
    }

    private void openIntent() {
        intent = checkOut("/intents", Map.of("sellerOfferId", "offer", "provider", script.rail().provider));
        paymentId = intent.path("paymentId").asText();
    }

    private void openDirectly() {
        JsonNode saved = checkOut(
                "/decentralized/save",
                Map.of("buyerId", callers.buyerId(), "amount", script.price().toString()));
        paymentId = saved.path("id").asText();
        Callers.insist(() -> {
            String signature = chain().personalSign(
                            chain().account(1), saved.path("claimMessage").asText());
            return callers.buyer().put("/decentralized/update", Map.of("paymentId", paymentId, "signature", signature));
        });
    }

    private JsonNode checkOut(String path, Map<String, String> fields) {
        Map<String, String> body = new HashMap<>(fields);
        body.put("purchaseRequestId", script.orderId());
        body.put("network", script.coin().network);
        body.put("token", script.coin().token);
        body.put("refundAddress", script.buyerAddress());
        return callers.post(callers::buyer, path, body);
    }

    void pay(BigDecimal amount) {
        if (amount.signum() == 0) return;
        if (script.rail() != Rail.REQUEST_NETWORK) {
            String receiver = script.rail() == Rail.DIRECT
                    ? chain().escrow()
                    : intent.path("walletAddress").asText();
            String token = script.coin().token;
            chain().transfer(
                            token,
                            chain().account(1),
                            receiver,
                            chain().token(token).units(amount));
        } else if (amount.compareTo(script.asked()) == 0) {
            intent.path("transactions").forEach(call -> chain().send(chain().account(1), call));
        } else {
            callers.sandbox()
                    .client()
                    .requestNetwork()
                    .pay(intent.path("requestId").asText(), "", amount.toPlainString());
        }
    }

    /** Request Network's simulator pays odd amounts with transactions of its own, which nobody else can repeat. */
    boolean canRepeatFirstPayment() {
        return script.sentAtOnce().signum() > 0
                && (script.rail() != Rail.REQUEST_NETWORK || script.sentAtOnce().compareTo(script.asked()) == 0);
    }

    /** After a reorg has dropped the last transaction, only that one is sent again. */
    void repeatFirstPayment() {
        lostAPayment = true;
        JsonNode calls = intent.path("transactions");
        if (script.rail() == Rail.REQUEST_NETWORK) chain().send(chain().account(1), calls.path(calls.size() - 1));
        else pay(script.sentAtOnce());
    }

    /** SHKeeper goes on reporting a transfer that a reorg has dropped, and the service is right to point that out. */
    boolean explains(JsonNode reviewItem) {
        return lostAPayment
                && script.rail() == Rail.SHKEEPER
                && reviewItem.path("paymentId").asText().equals(paymentId)
                && List.of("provider_disagrees", "unbooked_transfer")
                        .contains(reviewItem.path("kind").asText());
    }

    boolean hasBookedFirstPayment() {
        return hasBooked(script.sentAtOnce());
    }

    /** An admin makes a release, and the buyer disputes before anyone has signed it. */
    void disputeARelease() {
        deliver();
        recalled = payout("/release", Map.of("method", "teller", "reason", "Early"), script.sellerAddress());
        recalled.ask();
        dispute();
        recalled.signVoid();
    }

    /** Funded or expired, with all that was sent in the books, and no payout in the way of a ruling. */
    boolean isReadyToDecide() {
        JsonNode payment = payment();
        boolean closed = script.story().expires()
                ? payment.path("status").asText().equals("failed")
                : payment.path("completedAt").isTextual();
        return closed && hasBooked(script.sent()) && (recalled == null || recalled.isCancelled());
    }

    /** Delivers or rules, and asks for the payouts that name no nonces. None of them names an amount. */
    void decide() {
        if (script.story() == Story.RULED) dispute();
        if (script.story().isDisputed()) rule();
        else if (!script.story().expires()) deliver();

        if (script.dueToSeller().signum() > 0) {
            Map<String, String> request = Map.of("method", script.releaseMethod(), "reason", "Due");
            payouts.add(payout("/release", request, script.sellerAddress()));
        }
        if (script.dueToBuyer().signum() > 0) {
            Map<String, String> request = new HashMap<>(Map.of("method", script.refundMethod(), "reason", "Due"));
            // The escrow may not be released yet, and would then be what a refund means.
            if (script.story() == Story.OVERPAID) request.put("source", "surplus");
            payouts.add(payout("/refund", request, script.buyerAddress()));
        }
        payouts.stream().filter(payout -> !payout.namesNonces()).forEach(Payout::ask);
    }

    /** A signer finds the release from before the dispute, and sends it. It must pay nothing. */
    void signRecalledRelease() {
        if (recalled != null) recalled.sign();
    }

    List<Payout> payouts() {
        return payouts;
    }

    JsonNode payment() {
        return callers.get("/" + paymentId);
    }

    JsonNode funds() {
        return callers.get("/" + paymentId + "/funds");
    }

    DevChain chain() {
        return script.coin().chain(callers.sandbox().client());
    }

    /** At least, since Request Network's fee comes on top. Too much shows in the final checks. */
    private boolean hasBooked(BigDecimal amount) {
        return amount.signum() == 0 || new BigDecimal(funds().path("paid").asText()).compareTo(amount) >= 0;
    }

    private void deliver() {
        callers.post(callers::admin, "/" + paymentId + "/deliver", Map.of());
    }

    private void dispute() {
        callers.post(callers::buyer, "/" + paymentId + "/dispute", Map.of("reason", "Damaged"));
    }

    private void rule() {
        callers.post(
                callers::admin,
                "/" + paymentId + "/dispute/resolve",
                Map.of(
                        "sellerAmount",
                        script.sellersShare().toPlainString(),
                        "buyerAmount",
                        script.price().subtract(script.sellersShare()).toPlainString(),
                        "reason",
                        "Soak"));
    }

    private Payout payout(String action, Map<String, String> request, String recipient) {
        return new Payout(callers, script.coin(), "/" + paymentId + action, request, recipient);
    }

    @Override
    public String toString() {
        return "%s (%s, %s, %s)".formatted(script.orderId(), script.story().label, script.rail(), script.coin());
    }
}
