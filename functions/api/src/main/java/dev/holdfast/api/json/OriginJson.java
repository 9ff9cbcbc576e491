package dev.holdfast.api.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.core.domain.order.Origin;
import java.util.Optional;

/** What answers keep of the old record that a payment or a payout was imported from. */
final class OriginJson {
    static final String EVIDENCE = "legacy_database";

    private OriginJson() {}

    /** The old metadata, for everything newer to be written over. */
    static ObjectNode metadata(Optional<Origin> imported) {
        ObjectNode json = Json.object();
        imported.ifPresent(origin -> {
            origin.metadata().forEach((key, value) -> json.set(key, Json.parse(value.getBytes(UTF_8))));
            json.withObjectProperty("legacy").put("doubt", origin.doubt());
        });
        return json;
    }

    static void show(Origin origin, ObjectNode payment) {
        payment.put("provider", origin.provider())
                .putObject("amount")
                .<ObjectNode>set("amount", Json.verbatim(origin.amount().toPlainString()))
                .put("currency", origin.currency());
        if (origin.providerPaymentId() != null) payment.put("providerPaymentId", origin.providerPaymentId());
        ObjectNode blockchain = payment.withObjectProperty("blockchain").put("receiver", origin.receiver());
        if (!blockchain.hasNonNull("transactionHash")) blockchain.put("transactionHash", origin.transactionHash());
        if (origin.sender() != null) blockchain.put("sender", origin.sender());
    }
}
