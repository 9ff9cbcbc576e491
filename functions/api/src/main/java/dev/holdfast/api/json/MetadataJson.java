package dev.holdfast.api.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.json.Audience.Detail;
import dev.holdfast.core.domain.order.Arrival;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Origin;
import dev.holdfast.core.domain.order.Party;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentState;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.order.Rail;
import dev.holdfast.core.domain.order.Route;
import dev.holdfast.core.domain.order.Safety;
import dev.holdfast.evm.Addresses;
import dev.holdfast.evm.Transactions;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** A payment's metadata: the caller's own keys beside the service's, which a caller cannot set. */
public final class MetadataJson {
    /** The older flat name of each of a provider's details. */
    private static final Map<Provider, Map<String, String>> FLAT_NAMES = Map.of(
            Provider.SHKEEPER,
                    Map.of(
                            "invoiceId",
                            "shkeeperInvoiceId",
                            "status",
                            "shkeeperStatus",
                            "cryptoName",
                            "cryptoName",
                            "balanceFiat",
                            "balanceFiat",
                            "balanceCrypto",
                            "balanceCrypto",
                            "taskId",
                            "shkeeperTaskId"),
            Provider.REQUEST_NETWORK,
                    Map.of(
                            "requestId",
                            "requestNetworkRequestId",
                            "paymentReference",
                            "requestNetworkPaymentReference",
                            "securePaymentUrl",
                            "requestNetworkSecurePaymentUrl"));

    private MetadataJson() {}

    /** The service's keys are dropped rather than refused, since callers often send back what they were given. */
    public static Map<String, String> callersOwn(Fields body) {
        Map<String, String> entries = new LinkedHashMap<>(
                body.optionalObject("metadata").map(Fields::verbatim).orElse(Map.of()));
        entries.keySet().removeIf(MetadataKeys::isReserved);
        return entries;
    }

    static ObjectNode of(Payment payment, Audience audience) {
        Rail rail = payment.rail();
        ObjectNode json = audience.sees(Detail.METADATA) ? attached(payment, audience) : Json.object();
        json.put("createdVia", payment.terms().createdVia())
                .put("priceVerified", payment.terms().priceVerified());
        // A plain transfer to Request Network's payee would carry no reference, so that address is not offered as one.
        if (rail.provider() != Provider.REQUEST_NETWORK && payment.origin().isEmpty())
            json.put("walletAddress", Addresses.checksummed(rail.receiver()));
        addProviderData(json, rail.provider(), payment.providerDetails());
        payment.lastWebhookAt().ifPresent(at -> json.put("lastWebhookAt", Json.time(at)));
        payment.claimedTxHash().ifPresent(hash -> json.put("reportedTransactionHash", hash.value()));
        if (rail.hasDepositAddress()) {
            json.putObject("derivedDestination")
                    .put("address", Addresses.checksummed(rail.receiver()))
                    .put("salt", Transactions.salt(payment.id()))
                    .put("teller", Addresses.checksummed(rail.teller()))
                    .put("chainId", payment.terms().quote().chainId());
        }
        payment.mainArrival()
                .filter(arrival -> !arrival.transfer().id().isWholeTransaction())
                .ifPresent(arrival -> json.set("transactionSafety", safety(arrival)));
        if (payment.state().status() == PaymentState.Status.FAILED
                && payment.origin().isEmpty()) {
            json.put("error", "The payment expired before it was paid in full")
                    .put("failedAt", Json.time(payment.closedAt()));
        }
        return json;
    }

    static ObjectNode of(Instruction instruction, Audience audience) {
        Plan plan = instruction.plan();
        Route route = plan.route();
        Map<String, String> details = new TreeMap<>(
                route == null
                        ? Map.of()
                        : Map.of("requestId", route.requestId(), "paymentReference", route.paymentReference()));
        instruction.taskId().ifPresent(taskId -> details.put("taskId", taskId));
        ObjectNode json = imported(instruction.origin(), audience.sees(Detail.STAFFS_DEVICE))
                .put("paymentId", plan.paymentId())
                .put("kind", Json.name(plan.kind()));
        addProviderData(json, plan.method().provider(), details);
        return json;
    }

    /** Journals may hold callers' keys from before these were reserved, so they are left out here too. */
    private static ObjectNode attached(Payment payment, Audience audience) {
        ObjectNode json = imported(payment.origin(), audience.sees(Detail.BUYERS_DEVICE));
        payment.metadata().forEach((key, value) -> {
            // The marketplace's backend writes about the buyer, whose checkout this is.
            boolean bySeller = payment.authorOf(key).equals(Optional.of(Party.SELLER));
            boolean withDevice = audience.sees(bySeller ? Detail.SELLERS_DEVICE : Detail.BUYERS_DEVICE);
            if (!MetadataKeys.isReserved(key) && (withDevice || !MetadataKeys.describesDevice(key, value)))
                json.set(key, Json.verbatim(value));
        });
        return json;
    }

    private static ObjectNode imported(Optional<Origin> origin, boolean withDevice) {
        ObjectNode json = OriginJson.metadata(origin);
        return withDevice ? json : withoutDevice(json);
    }

    private static <T extends JsonNode> T withoutDevice(T value) {
        if (value instanceof ObjectNode object)
            object.properties().removeIf(entry -> MetadataKeys.describesDevice(entry.getKey()));
        value.forEach(MetadataJson::withoutDevice);
        return value;
    }

    private static void addProviderData(ObjectNode json, Provider provider, Map<String, String> details) {
        Map<String, String> flatNames = FLAT_NAMES.get(provider);
        if (flatNames == null) return;
        ObjectNode own = json.withObjectProperty("providers")
                .withObjectProperty(provider == Provider.SHKEEPER ? "shkeeper" : "requestNetwork");
        details.forEach((name, value) -> {
            own.put(name, value);
            if (flatNames.containsKey(name)) json.put(flatNames.get(name), value);
        });
    }

    private static ObjectNode safety(Arrival arrival) {
        Safety safety = arrival.safety();
        ObjectNode json = Json.object()
                .put("decision", safety.blocks() ? "blocked" : "approved")
                .put("blockerReason", safety.blockerReason());
        json.set(
                "checks",
                Json.array(safety.checks().entrySet().stream()
                        .map(check -> Json.object()
                                .put("name", Json.name(check.getKey()))
                                .put("result", Json.name(check.getValue())))));
        return json.set(
                "evidence",
                PaymentJson.transfer(arrival.transfer())
                        .put("blockHash", arrival.blockHash().isEmpty() ? null : arrival.blockHash())
                        .put("confirmations", arrival.confirmations()));
    }
}
