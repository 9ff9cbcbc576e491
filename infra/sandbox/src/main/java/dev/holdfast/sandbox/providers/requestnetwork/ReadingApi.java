package dev.holdfast.sandbox.providers.requestnetwork;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.sandbox.providers.Call;
import dev.holdfast.sandbox.providers.Switches;
import dev.holdfast.sandbox.providers.requestnetwork.RequestStore.Entry;
import dev.holdfast.sandbox.providers.requestnetwork.RequestStore.Payment;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.Reply;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The routes for currencies, a request's status, and the search for payments. */
record ReadingApi(RequestStore store, Switches switches) {
    private static final String MAX_PAGE = "maxPageSize";
    private static final int DEFAULT_LIMIT = 20;
    private static final List<String> FILTERS =
            List.of("txHash", "walletAddress", "paymentReference", "requestId", "reference");

    ReadingApi {
        switches.number(MAX_PAGE, 100);
    }

    Reply currencies(Call call) {
        ArrayNode answer = Json.array();
        for (Currency currency : Currency.ALL) {
            if (!call.parameter("network").isEmpty()
                    && !call.parameter("network").equals(currency.network())) continue;
            answer.addObject()
                    .put("id", currency.id())
                    .put("symbol", currency.token().symbol())
                    .put("decimals", currency.token().decimals())
                    .put("address", currency.token().address())
                    .put("network", currency.network())
                    .put("type", "ERC20")
                    .put("chainId", currency.preset().chainId());
        }
        return Reply.json(200, answer);
    }

    Reply status(Entry entry) {
        List<Payment> payments = store.paymentsOf(entry);
        Optional<Payment> settling =
                store.isPaid(entry) ? Optional.of(payments.get(payments.size() - 1)) : Optional.empty();
        BigInteger fees = payments.stream().map(Payment::fee).reduce(BigInteger.ZERO, BigInteger::add);
        return Reply.json(
                200,
                summary(entry)
                        .put("isListening", settling.isEmpty())
                        .put("txHash", settling.map(Payment::txHash).orElse(null))
                        .put("payerAddress", settling.map(Payment::payer).orElse(null))
                        .put("requestAmount", entry.currency().format(entry.units()))
                        .put("paidAmount", entry.currency().format(store.paid(entry)))
                        .put("detectionSource", "request-network")
                        .set("fees", Webhooks.fees(entry.currency(), fees)));
    }

    /** Newest first. */
    Reply search(Call call) {
        if (FILTERS.stream().allMatch(name -> call.parameter(name).isEmpty()))
            throw Input.invalid("query", "Give at least one of " + FILTERS);
        int limit = Math.min(Input.count(call, "limit", DEFAULT_LIMIT), switches.count(MAX_PAGE));
        int offset = Input.count(call, "offset", 0);
        var found = new ArrayList<JsonNode>();
        for (Payment payment : store.payments()) {
            Entry entry = store.find(payment.requestId()).orElseThrow();
            if (fits(call, "txHash", payment.txHash())
                    && (fits(call, "walletAddress", payment.payer()) || fits(call, "walletAddress", entry.payee()))
                    && fits(call, "paymentReference", entry.paymentReference())
                    && fits(call, "requestId", entry.id())
                    && fits(call, "reference", entry.reference())) found.add(0, row(entry, payment));
        }
        ObjectNode answer = Json.object();
        answer.putArray("payments")
                .addAll(found.stream().skip(offset).limit(limit).toList());
        answer.putObject("pagination")
                .put("total", found.size())
                .put("limit", limit)
                .put("offset", offset)
                .put("hasMore", offset + limit < found.size());
        return Reply.json(200, answer);
    }

    private ObjectNode row(Entry entry, Payment payment) {
        Currency currency = entry.currency();
        ObjectNode row = Json.object()
                .put("id", payment.id())
                .put("amount", currency.format(payment.units()))
                .put("sourceNetwork", currency.network())
                .put("destinationNetwork", currency.network())
                .put("sourceTxHash", payment.txHash())
                .putNull("destinationTxHash")
                .put("timestamp", Instant.ofEpochMilli(payment.at()).toString())
                .put("type", "direct")
                .put("currency", currency.token().symbol())
                .put("paymentCurrency", currency.token().symbol())
                .put("detectionSource", "request-network");
        row.set("fees", Webhooks.fees(currency, payment.fee()));
        return row.set("request", summary(entry));
    }

    private ObjectNode summary(Entry entry) {
        return Json.object()
                .put("requestId", entry.id())
                .put("paymentReference", entry.paymentReference())
                .put("hasBeenPaid", store.isPaid(entry))
                .put("reference", entry.reference().isEmpty() ? null : entry.reference());
    }

    private static boolean fits(Call call, String filter, String value) {
        return call.parameter(filter).isEmpty() || call.parameter(filter).equalsIgnoreCase(value);
    }
}
