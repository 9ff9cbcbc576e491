package dev.holdfast.sandbox.client;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.support.Json;
import java.util.List;
import java.util.Map;

/** Steers the Request Network simulator. Amounts are whole tokens. */
public final class RequestNetworkControls extends ProviderControls {
    /** The part of the calldata that a compromised API might change. */
    public enum Tampering {
        RECIPIENT,
        AMOUNT,
        TOKEN,
        REFERENCE,
        FEE,
        SPENDER,
        TARGET,
        VALUE
    }

    RequestNetworkControls(Caller root) {
        super(root, "request-network");
    }

    public void tamperWithNextCalldata(Tampering part) {
        set("nextCalldata", part);
    }

    /** Pays what is left of a request through the real proxy, from account 1, and returns the transaction's hash. */
    public String pay(String requestId) {
        return pay(requestId, "", "");
    }

    /** Pays any amount from any address. The payer is minted that amount and the fee first. */
    public String pay(String requestId, String from, String amount) {
        return post("pay", Map.of("requestId", requestId, "from", from, "amount", amount))
                .path("txHash")
                .asText();
    }

    /** Posts a {@code payment.failed} webhook. */
    public void fail(String requestId) {
        post("fail", Map.of("requestId", requestId));
    }

    /** Posts a test delivery which claims that the request is paid in full. */
    public void sendTest(String requestId) {
        post("test", Map.of("requestId", requestId));
    }

    /** Pay-ins and payouts alike. */
    public List<JsonNode> requests() {
        return Json.elements(get("requests"));
    }

    public List<JsonNode> requests(String merchantReference) {
        return list("requests", "reference", merchantReference);
    }
}
