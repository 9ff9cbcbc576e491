package dev.holdfast.providers.requestnetwork;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.evm.Addresses;
import dev.holdfast.providers.Patience;
import dev.holdfast.providers.ProviderFailure;
import dev.holdfast.providers.wire.Document;
import dev.holdfast.providers.wire.Reply;
import dev.holdfast.providers.wire.Service;
import dev.holdfast.providers.wire.Unreadable;
import java.time.Clock;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Request Network's API, version 2. Keep one per credential, since it holds the circuit breaker and the rate limit. It
 * is thread-safe, does no I/O until called, and fails with {@link ProviderFailure}.
 *
 * <p>The API has no idempotency key: repeating a call that creates something makes a second request. No call moves
 * money.
 */
public final class RequestClient {
    /** The API allows five. The limit is per client id and IP address, and other instances may share both. */
    public static final int DEFAULT_CALLS_PER_SECOND = 4;

    private static final int PAGE_SIZE = 20;
    private static final int MAX_PAGES = 50;
    private static final int NOT_FOUND = 404;

    /** Either credential may be blank. Webhooks are promised only for requests that were made with a client id. */
    public record Settings(String baseUrl, String apiKey, String clientId, int callsPerSecond) {
        @Override
        public String toString() {
            return "Request Network settings";
        }
    }

    /** A new request. */
    public record Created(String requestId, PaymentReference paymentReference) {}

    /** A hosted page, good for seven days. Its payment reference comes from {@link #status}. */
    public record SecurePayment(String requestId, String token, String url) {}

    /** A request for us to pay, with the unchecked calls that would pay it. */
    public record Payout(String requestId, PaymentReference paymentReference, List<ProposedCall> calls) {}

    private final Service service;
    private final Map<String, String> credentials;

    public RequestClient(Settings settings, Patience patience, Clock clock) {
        var headers = new HashMap<>(Map.of(
                "x-api-key", Service.headerValue("Request Network's API key", settings.apiKey()),
                "x-client-id", Service.headerValue("Request Network's client id", settings.clientId())));
        headers.values().removeIf(String::isEmpty);
        if (headers.isEmpty()) throw new IllegalArgumentException("Request Network needs an API key or a client id");
        credentials = Map.copyOf(headers);
        service = new Service(
                "Request Network",
                settings.baseUrl(),
                List.copyOf(headers.values()),
                patience,
                Optional.of(settings.callsPerSecond()),
                clock);
    }

    /** The currencies that the API lists for a chain now, to confirm {@link RequestChain}'s table. */
    public List<RequestChain.Currency> currencies(RequestChain chain) {
        return read(
                get("/v2/currencies?network=" + chain.id()),
                answer -> answer.asList().orElseThrow(() -> new Unreadable("it is not a list")).stream()
                        .filter(currency -> currency.has("address"))
                        .map(currency -> new RequestChain.Currency(
                                currency.text("symbol"), currency.text("id"), currency.value("address", Address::new)))
                        .toList());
    }

    /** A request to any payee, for checkout in our own page or as an item of a batch. */
    public Created createRequest(Bill bill) {
        return read(
                post("/v2/request", body(bill)),
                answer -> new Created(requestId(answer), answer.value("paymentReference", PaymentReference::new)));
    }

    /** The API may refuse any payee but the destination that is bound to our client id. */
    public SecurePayment createSecurePayment(Bill bill, Optional<String> redirectUrl) {
        if (!bill.chain().hostedPages())
            throw Refusal.badInput(
                    "unsupported_network",
                    "network",
                    "Request Network has no hosted page on " + bill.chain().network());
        ObjectNode body = JsonNodeFactory.instance.objectNode().put("reference", bill.merchantReference());
        body.putArray("requests")
                .addObject()
                .put("amount", bill.amount().plain())
                .put(
                        "destinationId",
                        bill.chain().destinationId(bill.payee(), bill.token().address()));
        redirectUrl.ifPresent(url -> body.put("redirectUrl", url));
        return read(post("/v2/secure-payments", body), answer -> {
            List<String> ids = answer.texts("requestIds");
            String url = answer.text("securePaymentUrl");
            if (ids.size() != 1) throw new Unreadable("requestIds does not hold exactly one id");
            // A buyer's browser is sent there, so a javascript: URL must not pass.
            if (!url.matches("https?://\\S+")) throw new Unreadable("securePaymentUrl is not a web address");
            return new SecurePayment(ids.get(0).toLowerCase(Locale.ROOT), answer.text("token"), url);
        });
    }

    /** Empty if the API does not know the request. */
    public Optional<RequestStatus> status(String requestId) {
        Reply reply = get("/v2/request/" + Service.escaped(requestId));
        // A 404 without JSON is some other server's.
        if (reply.status() == NOT_FOUND && reply.body().isPresent()) return Optional.empty();
        return Optional.of(read(reply, answer -> RequestStatus.read(requestId, answer)));
    }

    /** The unchecked calls that pay a request, or {@code part} of it. */
    public List<ProposedCall> payCalls(String requestId, Optional<Address> payer, Optional<Money> part) {
        String query = Stream.of(
                        payer.map(wallet -> "wallet=" + Addresses.checksummed(wallet)),
                        part.map(amount -> "amount=" + amount.plain()))
                .flatMap(Optional::stream)
                .collect(Collectors.joining("&"));
        return read(
                get("/v2/request/" + Service.escaped(requestId) + "/pay" + (query.isEmpty() ? "" : "?" + query)),
                answer -> answer.list("transactions", ProposedCall::read));
    }

    public Payout createPayout(Bill bill, Address payer) {
        Reply reply = post("/v2/payouts", body(bill).put("payerWallet", Addresses.checksummed(payer)));
        // Only the id is promised. What the answer leaves out is fetched.
        return read(reply, answer -> {
            String id = requestId(answer);
            PaymentReference reference = answer.find("paymentReference", PaymentReference::new)
                    .or(() -> status(id).flatMap(RequestStatus::paymentReference))
                    .orElseThrow(() -> new Unreadable("paymentReference is missing"));
            List<ProposedCall> calls = answer.listOrEmpty("transactions", ProposedCall::read);
            return new Payout(
                    id, reference, calls.isEmpty() ? payCalls(id, Optional.of(payer), Optional.empty()) : calls);
        });
    }

    /** The unchecked calls that pay several requests on one chain. Create those first: the answer names no ids. */
    public List<ProposedCall> batchCalls(List<String> requestIds, Address payer) {
        ObjectNode body = JsonNodeFactory.instance.objectNode().put("payer", Addresses.checksummed(payer));
        requestIds.forEach(body.putArray("requestIds")::add);
        return read(post("/v2/payouts/batch", body), ProposedCall::readBatch);
    }

    public PaymentSearch.Page search(PaymentSearch search, int offset) {
        String path = "/v2/payments?%s=%s&limit=%s&offset=%s"
                .formatted(Service.escaped(search.field()), Service.escaped(search.value()), PAGE_SIZE, offset);
        return read(get(path), answer -> {
            List<PaymentSearch.Row> rows = answer.list("payments", PaymentSearch.Row::read);
            boolean more = answer.get("pagination").isTrue("hasMore");
            if (more && rows.isEmpty()) throw new Unreadable("an empty page promises more");
            return new PaymentSearch.Page(rows, more ? Optional.of(offset + rows.size()) : Optional.empty());
        });
    }

    /** Every page, with each payment once even if a new one shifts the pages. It fails rather than stop short. */
    public List<PaymentSearch.Row> searchAll(PaymentSearch search) {
        var rows = new LinkedHashMap<String, PaymentSearch.Row>();
        int offset = 0;
        for (int pages = 0; pages < MAX_PAGES; pages++) {
            PaymentSearch.Page page = search(search, offset);
            page.rows().forEach(row -> rows.put(row.id(), row));
            if (page.nextOffset().isEmpty()) return List.copyOf(rows.values());
            offset = page.nextOffset().get();
        }
        throw new ProviderFailure(
                ProviderFailure.Kind.BAD_ANSWER, "Request Network's search goes on past " + MAX_PAGES + " pages");
    }

    private Reply get(String path) {
        return service.get(path, credentials);
    }

    private Reply post(String path, JsonNode body) {
        return service.post(path, credentials, body);
    }

    private <T> T read(Reply reply, Function<Document, T> reader) {
        String fields = reply.body().flatMap(body -> body.get("errors").asList()).orElse(List.of()).stream()
                .map(error -> "; " + error.findText("field").orElse("") + ": "
                        + error.findText("message").orElse(""))
                .collect(Collectors.joining());
        return service.read(reply, reply.text("message").orElse("") + fields, reader);
    }

    private static String requestId(Document answer) {
        return answer.text("requestId").toLowerCase(Locale.ROOT);
    }

    /** The same currency on both sides, so that nothing is converted. */
    private static ObjectNode body(Bill bill) {
        return JsonNodeFactory.instance
                .objectNode()
                .put("payee", Addresses.checksummed(bill.payee()))
                .put("amount", bill.amount().plain())
                .put("invoiceCurrency", bill.currencyId())
                .put("paymentCurrency", bill.currencyId())
                .put("reference", bill.merchantReference());
    }
}
