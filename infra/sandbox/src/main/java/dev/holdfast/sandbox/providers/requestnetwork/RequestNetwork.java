package dev.holdfast.sandbox.providers.requestnetwork;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.providers.Call;
import dev.holdfast.sandbox.providers.Provider;
import dev.holdfast.sandbox.providers.Rejected;
import dev.holdfast.sandbox.providers.Router;
import dev.holdfast.sandbox.providers.SimulatorContext;
import dev.holdfast.sandbox.providers.Switches;
import dev.holdfast.sandbox.providers.WebhookProtocol;
import dev.holdfast.sandbox.providers.WebhookSender;
import dev.holdfast.sandbox.providers.requestnetwork.RequestStore.Entry;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.Reply;
import dev.holdfast.servers.Abi;
import dev.holdfast.servers.DevChain;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** The Request Network simulator, and the controls that only it has. */
public final class RequestNetwork implements Provider {
    private static final String RATE = "callsPerSecond";

    public record Credentials(String apiKey, String clientId, String webhookSecret) {}

    private final SimulatorContext context;
    private final Credentials credentials;
    private final Switches switches;
    private final RequestStore store;
    private final Calls calls;
    private final Webhooks webhooks;
    private final HostedPages pages;
    private final Router api = new Router("/v2/");
    private final Deque<Long> recentCalls = new ArrayDeque<>();

    public RequestNetwork(
            SimulatorContext context, Credentials credentials, String escrow, Switches switches, WebhookSender sender) {
        this.context = context;
        this.credentials = credentials;
        this.switches = switches;
        switches.number(RATE, 0);
        store = new RequestStore(context);
        calls = new Calls(context, switches);
        webhooks = new Webhooks(context.apiUrl(), credentials.webhookSecret(), store, switches, sender);
        pages = new HostedPages(context, escrow, store, switches);

        var paying = new PayingApi(store, calls, switches);
        var reading = new ReadingApi(store, switches);
        api.on("currencies", "GET", "currencies", guarded(reading::currencies));
        api.on("request", "POST", "request", guarded(paying::createRequest));
        api.on("status", "GET", "request/*", guarded(call -> reading.status(paying.known(call.argument(0)))));
        api.on("pay", "GET", "request/*/pay", guarded(paying::pay));
        api.on("secure_payment", "POST", "secure-payments", guarded(pages::create));
        api.on("secure_payment_status", "GET", "secure-payments/*", guarded(pages::readBack));
        api.on("payout", "POST", "payouts", guarded(paying::payout));
        api.on("batch", "POST", "payouts/batch", guarded(paying::batch));
        api.on("search", "GET", "payments", guarded(reading::search));
    }

    @Override
    public Router api() {
        return api;
    }

    @Override
    public Reply unknownRoute() {
        return Input.error(404, "Not Found", "No such route").reply();
    }

    @Override
    public WebhookProtocol webhookProtocol() {
        return webhooks;
    }

    @Override
    public void observe() {
        store.observe(webhooks::paid);
    }

    @Override
    public void addControls(Router controls) {
        controls.control(
                "POST", "pay", call -> Map.of("txHash", pay(requested(call), call.text("from"), call.amount())));
        controls.control("POST", "fail", call -> Map.of("id", webhooks.failed(requested(call), "insufficient_funds")));
        controls.control("POST", "test", call -> Map.of("id", webhooks.test(requested(call))));
        controls.control("GET", "requests", call -> {
            observe();
            return store.requests(entry -> true).stream().map(this::describe).toList();
        });
        for (String method : List.of("GET", "POST")) controls.on(method + " page", method, "page", this::visit);
    }

    private Reply visit(Call call) {
        Entry entry = pages.linked(call.parameter("token"));
        observe();
        if (call.method().equals("POST") && pages.payable(entry)) {
            pay(entry, "", Optional.empty());
            observe();
        }
        return pages.page(entry);
    }

    /** Mints what the payer needs first. The contract has no deadline and no limit, so this has none either. */
    private String pay(Entry entry, String from, Optional<BigDecimal> amount) {
        observe();
        Currency currency = entry.currency();
        DevChain chain = context.chain(currency.preset());
        String payer = from.isEmpty() ? chain.account(1) : from;
        if (!payer.matches("0x\\p{XDigit}{40}")) throw Rejected.input("from must be an EVM address");
        if (!amount.map(currency::canExpress).orElse(true))
            throw Rejected.input("amount has too many decimals for " + currency.id());
        BigInteger units = amount.map(currency::units).orElseGet(() -> store.due(entry));
        if (units.signum() == 0) throw Rejected.input("The request is paid. Give an amount to pay more.");

        BigInteger total = units.add(calls.fee(currency, units));
        chain.sendAs(payer, currency.token().address(), Abi.call("mint(address,uint256)", payer, total));
        Calls.Plan plan = calls.single(entry, units, payer, Calls.HONEST);
        plan.approvals().forEach(approval -> chain.sendAs(payer, approval.to(), approval.data()));
        return chain.sendAs(payer, plan.payment().to(), plan.payment().data());
    }

    private Function<Call, Reply> guarded(Function<Call, Reply> handler) {
        return call -> {
            if (!call.header("x-api-key").equals(credentials.apiKey())
                    && !call.header("x-client-id").equals(credentials.clientId()))
                throw Input.error(401, "Unauthorized", "Invalid API key or client id");
            if (!withinRate()) throw Input.error(429, "Too Many Requests", "Rate limit exceeded");
            observe();
            return handler.apply(call);
        };
    }

    private synchronized boolean withinRate() {
        int limit = switches.count(RATE);
        if (limit == 0) return true;
        long now = context.clock().millis();
        recentCalls.removeIf(time -> time <= now - 1_000);
        return recentCalls.size() < limit && recentCalls.add(now);
    }

    private Entry requested(Call call) {
        return store.find(call.text("requestId").toLowerCase(Locale.ROOT))
                .orElseThrow(() -> Rejected.unknown("No request has the requestId '" + call.text("requestId") + "'"));
    }

    private JsonNode describe(Entry entry) {
        return Json.object()
                .put("requestId", entry.id())
                .put("kind", entry.kind())
                .put("paymentReference", entry.paymentReference())
                .put("reference", entry.reference())
                .put("payee", entry.payee())
                .put("currency", entry.currencyId())
                .put("amount", entry.currency().format(entry.units()))
                .put("paid", entry.currency().format(store.paid(entry)));
    }
}
