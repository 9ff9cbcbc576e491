package dev.holdfast.sandbox.providers.requestnetwork;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.sandbox.providers.Ids;
import dev.holdfast.sandbox.providers.Switches;
import dev.holdfast.sandbox.providers.WebhookDelivery;
import dev.holdfast.sandbox.providers.WebhookProtocol;
import dev.holdfast.sandbox.providers.WebhookSender;
import dev.holdfast.sandbox.providers.requestnetwork.RequestStore.Entry;
import dev.holdfast.sandbox.providers.requestnetwork.RequestStore.Payment;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.servers.Abi;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;

/** Request Network's webhooks: four attempts of five seconds each, and then never again. */
record Webhooks(String apiUrl, String secret, RequestStore store, Switches switches, WebhookSender sender)
        implements WebhookProtocol {
    private static final String TEST = "test";
    private static final String CONFIRMED = "payment.confirmed";
    private static final List<Duration> PAUSES =
            List.of(Duration.ofSeconds(1), Duration.ofSeconds(5), Duration.ofSeconds(15));

    Webhooks {
        switches.choice("suffixedEvents", "off", "on");
    }

    void paid(Entry entry, Payment payment) {
        String event = store.isPaid(entry) ? CONFIRMED : "payment.partial";
        post(event, entry, paymentBody(event, entry, payment, store.paid(entry)));
        String twin = event + ".client_id";
        if (switches.is("suffixedEvents", "on"))
            post(twin, entry, paymentBody(twin, entry, payment, store.paid(entry)));
    }

    String failed(Entry entry, String subStatus) {
        return post("payment.failed", entry, body("payment.failed", entry).put("subStatus", subStatus));
    }

    /** Says that a request is paid in full when it is not. Only an unsigned header gives it away. */
    String test(Entry entry) {
        var invented = new Payment(
                "",
                entry.id(),
                "0x" + Ids.hex(32),
                "",
                Abi.address(Ids.hex(20)),
                entry.units(),
                BigInteger.ZERO,
                entry.at());
        return post(TEST, entry, paymentBody(CONFIRMED, entry, invented, entry.units()));
    }

    static ArrayNode fees(Currency currency, BigInteger fee) {
        ArrayNode fees = Json.array();
        if (fee.signum() > 0)
            fees.addObject()
                    .put("type", "protocol")
                    .put("amount", currency.format(fee))
                    .put("currency", currency.token().symbol());
        return fees;
    }

    @Override
    public SignedRequest sign(WebhookDelivery delivery) {
        var headers = new HashMap<String, String>();
        headers.put("x-request-network-signature", Ids.hmac(secret, delivery.content()));
        headers.put("x-request-network-delivery", delivery.id());
        headers.put(
                "x-request-network-retry-count",
                Integer.toString(delivery.statuses().size()));
        if (delivery.kind().equals(TEST)) headers.put("x-request-network-test", "true");
        return new SignedRequest(headers, delivery.content());
    }

    @Override
    public Duration timeout() {
        return Duration.ofSeconds(5);
    }

    @Override
    public boolean accepts(int status) {
        return status / 100 == 2;
    }

    @Override
    public Optional<Duration> pauseAfter(WebhookDelivery delivery, int attempts) {
        return PAUSES.stream().skip(attempts - 1L).findFirst();
    }

    private String post(String kind, Entry entry, JsonNode body) {
        return sender.post(kind, entry.id(), apiUrl + "/api/payment/request-network/webhook", body.toString());
    }

    /** It leaves out the merchant's reference, which is not promised, and says "ethereum" where the API says "mainnet". */
    private static ObjectNode paymentBody(String event, Entry entry, Payment payment, BigInteger total) {
        Currency currency = entry.currency();
        return body(event, entry)
                .put("amount", currency.format(payment.units()))
                .put("totalAmountPaid", currency.format(total))
                .put("expectedAmount", currency.format(entry.units()))
                .put("timestamp", Instant.ofEpochMilli(payment.at()).toString())
                .put("txHash", payment.txHash())
                .put("payerAddress", payment.payer())
                .put("payerEoaAddress", payment.payer())
                .put("network", currency.preset().network())
                .put("currency", currency.token().symbol())
                .put("paymentCurrency", currency.token().symbol())
                .put("isCryptoToFiat", false)
                .put("subStatus", "")
                .set("fees", fees(currency, payment.fee()));
    }

    private static ObjectNode body(String event, Entry entry) {
        return Json.object()
                .put("event", event)
                .put("requestId", entry.id())
                .put("requestID", entry.id())
                .put("paymentReference", entry.paymentReference())
                .put("paymentProcessor", "request-network");
    }
}
