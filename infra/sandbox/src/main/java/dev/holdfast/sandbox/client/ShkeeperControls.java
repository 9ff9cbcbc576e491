package dev.holdfast.sandbox.client;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.support.Json;
import java.util.List;
import java.util.Map;

/** Steers the SHKeeper simulator. Amounts are whole coins, and a crypto is one of SHKeeper's names. */
public final class ShkeeperControls extends ProviderControls {
    public enum PayoutFault {
        /** The money leaves, the answer is 500, and SHKeeper keeps no record. */
        TIME_OUT,
        /** The money leaves and is recorded, but the answer is a proxy's 504. */
        LOSE_ANSWER,
        /** Nothing leaves, the answer is an error inside a 200, and the record stays in progress for ever. */
        REFUSE,
        /** Nothing leaves, the answer is a task, and the task fails. */
        FAIL
    }

    ShkeeperControls(Caller root) {
        super(root, "shkeeper");
    }

    public void nextPayout(PayoutFault fault) {
        set("nextPayout", fault);
    }

    /** Pays what is left of the invoice at this address, on any network, and returns the transaction's id. */
    public String deposit(String address) {
        return deposit(address, "");
    }

    public String deposit(String address, String amount) {
        return deposit(address, amount, "");
    }

    /** Pays in another coin than the one that the address was issued for. */
    public String deposit(String address, String amount, String crypto) {
        return post("deposit", Map.of("address", address, "amount", amount, "crypto", crypto))
                .path("txid")
                .asText();
    }

    /** Posts an {@code unconfirmed} callback for a transaction that never confirms. */
    public void announceUnconfirmed(String address, String amount) {
        post("unconfirmed", Map.of("address", address, "amount", amount));
    }

    /** Adds to the shared wallet without an invoice. */
    public void fund(String crypto, String amount) {
        post("fund", Map.of("crypto", crypto, "amount", amount));
    }

    /** The shared wallet's address on both chains. */
    public String wallet() {
        return get("wallet").path("address").asText();
    }

    public List<JsonNode> invoices() {
        return Json.elements(get("invoices"));
    }

    public List<JsonNode> invoices(String externalId) {
        return list("invoices", "externalId", externalId);
    }

    /** Every transfer that really left the wallet, recorded by SHKeeper or not. */
    public List<JsonNode> payouts() {
        return Json.elements(get("payouts"));
    }

    public List<JsonNode> payouts(String externalId) {
        return list("payouts", "externalId", externalId);
    }
}
