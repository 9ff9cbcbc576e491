package dev.holdfast.providers.shkeeper;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.evm.Addresses;
import dev.holdfast.providers.ProviderFailure;
import dev.holdfast.providers.ProviderFailure.Kind;
import dev.holdfast.providers.RetrySettings;
import dev.holdfast.providers.wire.Document;
import dev.holdfast.providers.wire.Reply;
import dev.holdfast.providers.wire.Service;
import dev.holdfast.providers.wire.Unreadable;
import java.math.BigDecimal;
import java.time.Clock;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * SHKeeper's merchant API. Keep one per server, since it holds the circuit breaker. It is thread-safe, and does no I/O
 * until called. A failure is a {@link ProviderFailure}, except that payouts return theirs as a {@link PayoutOutcome}.
 */
public final class ShkeeperClient {
    private static final String API = "/api/v1/";
    private static final int LOGIN_REDIRECT = 302;
    private static final int NOT_FOUND = 404;
    // SHKeeper waits 10 s for its backend. Giving up sooner would turn slow successes into unknown outcomes.
    private static final int PAYOUT_TIMEOUT_FACTOR = 3;

    /** The user name and password are the admin's, and only payouts and tasks need them. */
    public record Settings(String baseUrl, String apiKey, String username, String password) {
        @Override
        public String toString() {
            return "SHKeeper settings";
        }
    }

    private final Service service;
    private final Map<String, String> key;
    private final Map<String, String> admin;
    private final Duration payoutTimeout;

    public ShkeeperClient(Settings settings, RetrySettings retries, Clock clock) {
        String apiKey = Service.headerValue("SHKeeper's API key", settings.apiKey());
        String login = Base64.getEncoder()
                .encodeToString((settings.username().strip() + ":" + settings.password()).getBytes(UTF_8));
        key = Map.of("X-Shkeeper-Api-Key", apiKey);
        admin = Map.of("Authorization", "Basic " + login);
        var secrets = List.of(apiKey, login, settings.password());
        service = new Service("SHKeeper", settings.baseUrl(), secrets, retries, Optional.empty(), clock);
        payoutTimeout = retries.timeout().multipliedBy(PAYOUT_TIMEOUT_FACTOR);
    }

    /** The coins that are enabled and online. */
    public List<Coin> coins() {
        return read(
                service.get(API + "crypto", Map.of()),
                answer -> answer.list("crypto_list", entry -> entry.value("name", Coin::named)));
    }

    /**
     * An invoice is identified by id, fiat and callback URL together. Repeating all three returns the same address, but
     * overwrites the amount and the rate even once paid, so never poll with this. Two first calls at once can make two.
     */
    public Invoice.Issued createInvoice(
            Coin coin, String externalId, String fiat, BigDecimal amount, String callbackUrl) {
        if (externalId.isBlank() || externalId.contains("/"))
            throw new IllegalArgumentException("SHKeeper cannot look up an id that is blank or has a slash");
        ObjectNode body = price(fiat, amount).put("external_id", externalId).put("callback_url", callbackUrl);
        return read(
                service.post(path(coin, "payment_request"), key, body), answer -> Invoice.Issued.read(coin, answer));
    }

    public Invoice.Quote quote(Coin coin, String fiat, BigDecimal amount) {
        return read(
                service.ask(path(coin, "quote"), key, price(fiat, amount)),
                answer ->
                        new Invoice.Quote(coin.asked(answer.amount("amount_crypto")), answer.amount("exchange_rate")));
    }

    /** None for an unknown id, and several if it was used with another fiat or URL, or by racing calls. */
    public List<Invoice> invoices(String externalId) {
        return read(
                service.get(API + "invoices/" + Service.escaped(externalId), key),
                answer -> answer.list("invoices", Invoice::read));
    }

    /** In no reliable order. The address may be in any valid case. */
    public List<Deposit> deposits(Coin coin, String address) {
        String path =
                API + "transactions/" + Service.escaped(coin.name()) + "/" + Service.escaped(spelt(coin, address));
        return read(service.get(path, key), answer -> answer.list("transactions", Deposit::read));
    }

    public Balance balance(Coin coin) {
        return read(service.get(path(coin, "balance"), key), Balance::read);
    }

    public List<Balance> balances() {
        return read(
                service.get(API + "crypto/balances", key),
                answer -> answer.asList().orElseThrow(() -> new Unreadable("it is not a list")).stream()
                        .map(Balance::read)
                        .toList());
    }

    /**
     * Calls once, and throws nothing after that.
     *
     * @param fee the network fee in the coin's own terms, such as satoshis per byte; EVM and Tron backends ignore it
     */
    public PayoutOutcome payout(Coin coin, PayoutOrder order, BigDecimal fee) {
        return pay(path(coin, "payout"), item(coin, order, "destination").put("fee", fee.toPlainString()));
    }

    /** Never gives {@code DuplicateId}: SHKeeper sends a batch first and checks its ids afterwards. */
    public PayoutOutcome multipayout(Coin coin, List<PayoutOrder> orders) {
        if (orders.isEmpty()
                || orders.stream().map(PayoutOrder::externalId).distinct().count() < orders.size())
            throw new IllegalArgumentException("A multipayout needs at least one order, each with an id of its own");
        ArrayNode body = JsonNodeFactory.instance.arrayNode();
        orders.forEach(order -> body.add(item(coin, order, "dest")));
        PayoutOutcome outcome = pay(path(coin, "multipayout"), body);
        return outcome instanceof PayoutOutcome.DuplicateId
                ? new PayoutOutcome.Unknown("SHKeeper reported a used id, which it does after sending the batch")
                : outcome;
    }

    public PayoutTask task(Coin coin, String taskId) {
        Reply reply = service.get(path(coin, "task/" + Service.escaped(taskId)), admin);
        return read(reply, task -> switch (task.text("status")) {
            case "SUCCESS" -> new PayoutTask.Finished(task.list("result", item -> taskItem(coin, item)));
            case "FAILURE" ->
                new PayoutTask.Failed(service.quote(task.findText("result").orElse("")));
            default -> new PayoutTask.Pending();
        });
    }

    /** Empty if SHKeeper has no record, which is no proof that nothing was sent. */
    public Optional<PayoutStatus> payoutStatus(Coin coin, String externalId) {
        Reply reply = service.get(path(coin, "payout/status?external_id=" + Service.escaped(externalId)), key);
        // An HTML 404 comes from a server too old to have the route.
        if (reply.status() == NOT_FOUND && reply.text("error").isPresent()) return Optional.empty();
        return Optional.of(read(reply, PayoutStatus::read));
    }

    private PayoutOutcome pay(String path, JsonNode body) {
        try {
            Reply reply = service.postCarefully(path, admin, body, payoutTimeout);
            Optional<String> taskId = reply.text("task_id");
            if (reply.ok() && taskId.isPresent()) return new PayoutOutcome.Accepted(taskId.get());
            if (isError(reply) && reply.status() == 500 && explanation(reply).contains("already exists"))
                return new PayoutOutcome.DuplicateId();
            if (isError(reply) && reply.ok() && reply.text("msg").isPresent())
                return new PayoutOutcome.Refused(service.quote(explanation(reply)));
            return read(reply, answer -> new PayoutOutcome.Unknown("SHKeeper answered without a task id"));
        } catch (ProviderFailure failure) {
            return failure.outcomeUnknown()
                    ? new PayoutOutcome.Unknown(failure.reason())
                    : new PayoutOutcome.Refused(failure.reason());
        }
    }

    /** Most errors arrive as HTTP 200, and many successes have no {@code status} at all. */
    private <T> T read(Reply reply, Function<Document, T> reader) {
        String explanation = explanation(reply);
        if (reply.status() == LOGIN_REDIRECT) throw service.failure(Kind.UNAUTHORIZED, reply, "it asks for a login");
        if (reply.ok() && isError(reply)) {
            boolean credentials = explanation.matches("(?is).*(API key|Basic Auth|credentials).*");
            throw service.failure(credentials ? Kind.UNAUTHORIZED : Kind.REFUSED, reply, explanation);
        }
        return service.read(reply, explanation, reader);
    }

    private static boolean isError(Reply reply) {
        return reply.text("status").filter("error"::equals).isPresent();
    }

    private static String explanation(Reply reply) {
        return reply.text("message")
                .or(() -> reply.text("msg"))
                .or(() -> reply.text("error"))
                .orElse("");
    }

    private static PayoutTask.Item taskItem(Coin coin, Document item) {
        try {
            return new PayoutTask.Item(
                    item.value("dest", coin::address),
                    coin.moved(item.amount("amount")),
                    item.text("status").equalsIgnoreCase("success"),
                    item.texts("txids").stream().map(coin::txid).toList());
        } catch (IllegalArgumentException e) {
            throw new Unreadable("txids is malformed");
        }
    }

    private static ObjectNode item(Coin coin, PayoutOrder order, String destinationField) {
        if (!order.amount().asset().equals(coin.asset()))
            throw new IllegalArgumentException("Cannot pay " + order.amount() + " as " + coin.name());
        ObjectNode item = JsonNodeFactory.instance
                .objectNode()
                .put(destinationField, spelt(coin, order.destination()))
                .put("amount", order.amount().plain())
                .put("external_id", order.externalId());
        order.callbackUrl().ifPresent(url -> item.put("callback_url", url));
        return item;
    }

    /** SHKeeper compares addresses as text, and keeps EVM ones with their checksum. */
    private static String spelt(Coin coin, String address) {
        return coin.isEvm() ? Addresses.checksummed(new Address(address.strip())) : address.strip();
    }

    private static ObjectNode price(String fiat, BigDecimal amount) {
        if (amount.signum() <= 0) throw new IllegalArgumentException("A price must be above zero");
        return JsonNodeFactory.instance
                .objectNode()
                .put("fiat", fiat.strip().toUpperCase(Locale.ROOT))
                .put("amount", amount.toPlainString());
    }

    private static String path(Coin coin, String rest) {
        return API + Service.escaped(coin.name()) + "/" + rest;
    }
}
