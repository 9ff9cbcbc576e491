package dev.holdfast.sandbox.providers.shkeeper;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.sandbox.providers.Call;
import dev.holdfast.sandbox.providers.Rejected;
import dev.holdfast.sandbox.providers.Router;
import dev.holdfast.sandbox.providers.shkeeper.Invoices.Deposit;
import dev.holdfast.sandbox.providers.shkeeper.Invoices.Invoice;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.Reply;
import java.math.BigDecimal;
import java.util.Base64;
import java.util.List;
import java.util.function.Function;

/** SHKeeper's routes, most of whose errors are HTTP 200. */
record Api(Shkeeper.Credentials credentials, Invoices invoices, Wallet wallet, Payouts payouts) {
    Router routes() {
        var api = new Router("/api/v1/");
        api.on("crypto", "GET", "crypto", call -> cryptos());
        api.on("balances", "GET", "crypto/balances", withKey(this::balances));
        api.on("invoices", "GET", "invoices/*", withKey(this::invoices));
        api.on("transactions", "GET", "transactions/*/*", withKey(this::transactions));
        api.on("payment_request", "POST", "*/payment_request", withKey(this::paymentRequest));
        api.on("quote", "POST", "*/quote", withKey(this::quote));
        api.on("balance", "GET", "*/balance", withKey(call -> Reply.json(200, balance(offered(call)))));
        api.on("payout_status", "GET", "*/payout/status", withKey(this::payoutStatus));
        api.on("payout", "POST", "*/payout", asAdmin(call -> payouts.single(existing(call), call.body())));
        api.on("multipayout", "POST", "*/multipayout", asAdmin(call -> payouts.multiple(existing(call), call.body())));
        api.on("task", "GET", "*/task/*", asAdmin(this::task));
        return api;
    }

    private Function<Call, Reply> withKey(Function<Call, Reply> handler) {
        return call -> {
            String key = call.header("X-Shkeeper-Api-Key");
            if (!key.equals(credentials.apiKey())) return error(key.isEmpty() ? "No API key" : "Bad API key");
            invoices.observe();
            payouts.observe();
            return handler.apply(call);
        };
    }

    private Function<Call, Reply> asAdmin(Function<Call, Reply> handler) {
        String login = credentials.username() + ":" + credentials.password();
        String expected = "Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8));
        return call -> {
            String given = call.header("Authorization");
            if (given.isEmpty() && call.header("X-Shkeeper-Api-Key").isEmpty())
                return Reply.html(302, "<h1>Redirecting...</h1>").with("location", "/login");
            if (!given.equals(expected)) return error("Bad HTTP Basic Auth credentials");
            invoices.observe();
            return handler.apply(call);
        };
    }

    private static Reply cryptos() {
        ObjectNode answer = success();
        for (Crypto crypto : Crypto.values()) {
            answer.withArrayProperty("crypto").add(crypto.wireName);
            answer.withArrayProperty("crypto_list")
                    .addObject()
                    .put("name", crypto.wireName)
                    .put("display_name", crypto.displayName);
        }
        return Reply.json(200, answer);
    }

    private Reply paymentRequest(Call call) {
        if (!call.body().isObject()) throw serverError();
        Crypto crypto = offered(call);
        Invoice invoice = invoices.request(
                crypto, field(call, "external_id"), fiat(call), amount(call), field(call, "callback_url"));
        return Reply.json(
                200,
                success()
                        .put("id", invoice.id())
                        .put("wallet", invoice.address())
                        .put("amount", Crypto.plain(invoice.amountCrypto()))
                        .put("exchange_rate", Crypto.plain(crypto.rate(invoice.fiat())))
                        .put("recalculate_after", 0)
                        .put("display_name", crypto.displayName));
    }

    private Reply quote(Call call) {
        Crypto crypto = offered(call);
        String fiat = fiat(call);
        return Reply.json(
                200,
                success()
                        .put("fiat", fiat)
                        .put("amount_fiat", amount(call).toPlainString())
                        .put("crypto", crypto.wireName)
                        .put("amount_crypto", Crypto.padded(invoices.price(crypto, fiat, amount(call)), 8))
                        .put("exchange_rate", Crypto.padded(crypto.rate(fiat), 10)));
    }

    private Reply invoices(Call call) {
        ObjectNode answer = success();
        ArrayNode found = answer.putArray("invoices");
        for (Invoice invoice : invoices.all()) {
            if (!invoice.externalId().equals(call.argument(0))) continue;
            found.addObject()
                    .put("external_id", invoice.externalId())
                    .put("fiat", invoice.fiat())
                    .put("amount_fiat", Crypto.plain(invoice.amountFiat()))
                    .put("balance_fiat", Crypto.plain(invoices.balanceFiat(invoice)))
                    .put("status", invoice.status())
                    .set("txs", txs(invoices.depositsOf(invoice)));
        }
        return Reply.json(200, answer);
    }

    private Reply transactions(Call call) {
        List<Deposit> deposits =
                invoices.deposits(deposit -> deposit.crypto().wireName.equals(call.argument(0))
                        && deposit.address().equals(call.argument(1)));
        return Reply.json(200, success().set("transactions", txs(deposits)));
    }

    private Reply balances(Call call) {
        List<String> wanted = List.of(call.parameter("includes").split(",", -1));
        ArrayNode answer = Json.array();
        for (Crypto crypto : Crypto.values()) {
            if (call.parameter("includes").isEmpty() || wanted.contains(crypto.wireName)) answer.add(balance(crypto));
        }
        return Reply.json(200, answer);
    }

    private ObjectNode balance(Crypto crypto) {
        BigDecimal amount = wallet.balance(crypto);
        ObjectNode answer = Json.object()
                .put("name", crypto.wireName)
                .put("display_name", crypto.displayName)
                .put("rate", Crypto.padded(crypto.rate("USD"), 10))
                .put("fiat", "USD")
                .put("amount_fiat", Crypto.plain(amount.multiply(crypto.rate("USD"))))
                .put("server_status", wallet.serverStatus());
        return amount.signum() == 0
                ? answer.put("amount_crypto", 0)
                : answer.put("amount_crypto", Crypto.plain(amount));
    }

    private Reply task(Call call) {
        existing(call);
        return Reply.json(200, payouts.task(call.argument(1)));
    }

    private Reply payoutStatus(Call call) {
        String externalId = call.parameter("external_id");
        if (externalId.isEmpty()) return Reply.json(400, Json.object().put("error", "external_id is required"));
        return Crypto.named(call.argument(0))
                .flatMap(crypto -> payouts.find(crypto, externalId))
                .map(payout -> Reply.json(
                        200,
                        Json.object()
                                .put("id", payout.id())
                                .put("external_id", externalId)
                                .put("crypto", payout.crypto().wireName)
                                .put("status", payout.status())
                                .put("amount", Crypto.padded(payout.order().amount(), 10))
                                .put("destination", payout.order().destination())
                                .put("txid", payout.txid().isEmpty() ? null : payout.txid())))
                .orElseGet(() -> Reply.json(404, Json.object().put("error", "Payout not found")));
    }

    private static ArrayNode txs(List<Deposit> deposits) {
        ArrayNode txs = Json.array();
        for (Deposit deposit : deposits) {
            txs.addObject()
                    .put("txid", deposit.txid())
                    .put("addr", deposit.address())
                    .put("crypto", deposit.crypto().wireName)
                    .put("amount", Crypto.plain(deposit.amount()))
                    .put("status", "CONFIRMED");
        }
        return txs;
    }

    private static Crypto offered(Call call) {
        return Crypto.named(call.argument(0))
                .orElseThrow(() -> new Rejected(error(call.argument(0) + " payment gateway is unavailable")));
    }

    private static Crypto existing(Call call) {
        return Crypto.named(call.argument(0)).orElseThrow(Api::serverError);
    }

    private static String fiat(Call call) {
        String fiat = field(call, "fiat");
        if (fiat.equals("USD") || fiat.equals("EUR")) return fiat;
        throw exception("Exchange rate src config for " + fiat + "-" + call.argument(0) + " is not found");
    }

    /** A negative one is accepted, as it is upstream. */
    private static BigDecimal amount(Call call) {
        String text = field(call, "amount");
        if (!text.matches("-?\\d{1,15}(\\.\\d{1,30})?")) throw exception("[<class 'decimal.ConversionSyntax'>]");
        return new BigDecimal(text);
    }

    private static String field(Call call, String name) {
        if (!call.body().hasNonNull(name)) throw exception("'" + name + "'");
        return call.body().path(name).asText();
    }

    private static ObjectNode success() {
        return Json.object().put("status", "success");
    }

    private static Reply error(String message) {
        return Reply.json(200, Json.object().put("status", "error").put("message", message));
    }

    private static Rejected exception(String message) {
        String traceback =
                "Traceback (most recent call last):\n  File \"shkeeper/api_v1.py\"\nException: " + message + "\n";
        return new Rejected(Reply.json(
                200,
                Json.object().put("status", "error").put("message", message).put("traceback", traceback)));
    }

    private static Rejected serverError() {
        return new Rejected(Reply.html(500, "<h1>Internal Server Error</h1>"));
    }
}
