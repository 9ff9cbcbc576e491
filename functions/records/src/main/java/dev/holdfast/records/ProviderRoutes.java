package dev.holdfast.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.http.Request;
import dev.holdfast.api.http.Response;
import dev.holdfast.api.http.Routes;
import dev.holdfast.api.json.Fields;
import dev.holdfast.api.json.FundsJson;
import dev.holdfast.api.json.InstructionJson;
import dev.holdfast.api.json.Json;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Access;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.PaymentRef;
import dev.holdfast.core.port.store.Alias;
import dev.holdfast.core.usecase.reconcile.Reconciler;
import dev.holdfast.runtime.Wiring;
import dev.holdfast.store.inbox.Delivery;
import dev.holdfast.store.inbox.DeliveryLog;
import dev.holdfast.store.inbox.DeliveryResult;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** What providers offer, what they have sent us, and how reconciliation stands. */
record ProviderRoutes(Wiring wiring) {
    private static final Duration STATS_WINDOW = Duration.ofDays(1);
    private static final int MOST_COUNTED = 10_000;
    /** The reconciler runs every minute. */
    private static final Duration OVERDUE = Duration.ofMinutes(10);

    static void add(Wiring wiring, Routes routes) {
        ProviderRoutes providers = new ProviderRoutes(wiring);
        routes.users("GET /shkeeper/coins", request -> providers.coins());
        routes.users("GET /shkeeper/quote", providers::quote);
        routes.admin("GET /shkeeper/balances", request -> providers.balances());
        routes.admin("GET /shkeeper/auto-webhook/status", request -> providers.reconciler());
        routes.admin("GET /shkeeper/webhook-stats", request -> providers.stats());
        routes.admin("GET /webhooks/deliveries", providers::deliveries);
        routes.admin("GET /webhooks/deliveries/{id}", providers::delivery);
        routes.users("GET /shkeeper/payout/status/{taskId}", providers::payoutStatus);
    }

    private Response coins() {
        return Response.data(Json.array(wiring.shkeeper().coins().stream()
                .filter(coin -> isOffered(coin.asset()))
                .map(coin -> FundsJson.asset(coin.asset()).put("cryptoName", coin.name()))));
    }

    /** SHKeeper may take a coin that the settings do not list, but not one that they have retired or redefined. */
    private boolean isOffered(Asset asset) {
        return wiring.holdfast()
                .chains()
                .reading(asset)
                .map(chain -> chain.network().token(asset.token()).status())
                .filter(status -> status == Token.Status.RETIRED || status == Token.Status.REDEFINED)
                .isEmpty();
    }

    private Response quote(Request request) {
        Fields query = request.query();
        BigDecimal usd = query.amount("usd");
        Asset asset = wiring.shkeeper().assetOf(query.text("network"), query.text("token"));
        return Response.data(FundsJson.asset(asset)
                .put("usd", usd.toPlainString())
                .put("amount", wiring.shkeeper().quote(asset, usd).plain()));
    }

    /** A backend that is out of reach reads as zero, so its amount is left out. */
    private Response balances() {
        return Response.data(Json.array(wiring.shkeeper().balances().stream()
                .map(balance -> FundsJson.asset(balance.coin().asset())
                        .put("cryptoName", balance.coin().name())
                        .put("amount", balance.synced() ? balance.amount().plain() : null))));
    }

    private Response reconciler() {
        List<Reconciler.Report> reports = wiring.storage().reconciliations();
        Instant recent = wiring.clock().instant().minus(OVERDUE);
        ObjectNode data = Json.object()
                .put(
                        "isRunning",
                        reports.stream().anyMatch(report -> report.at().isAfter(recent)));
        return Response.data(data.set("providers", Json.array(reports.stream().map(report -> {
            ObjectNode json = Json.object()
                    .put("provider", report.provider().id())
                    .put("lastRunAt", Json.time(report.at()))
                    .put("checked", report.checked())
                    .put("left", report.left());
            report.problems().forEach(json.putArray("problems")::add);
            return json;
        }))));
    }

    /** Counted from the log rather than kept in a counter, which a redelivery would count twice. */
    private Response stats() {
        Instant since = wiring.clock().instant().minus(STATS_WINDOW);
        List<DeliveryResult> recent = log().recent(Optional.empty())
                .takeWhile(handled -> handled.receivedAt().isAfter(since))
                .limit(MOST_COUNTED)
                .toList();
        ObjectNode data = Json.object()
                .put(
                        "since",
                        Json.time(
                                recent.size() < MOST_COUNTED
                                        ? since
                                        : recent.get(MOST_COUNTED - 1).receivedAt()))
                .put("total", recent.size())
                .put(
                        "repeats",
                        recent.stream()
                                .mapToLong(handled -> handled.attempts() - 1)
                                .sum())
                .put("waiting", log().waiting().size());
        ObjectNode byOutcome = data.putObject("byOutcome");
        for (DeliveryResult.Outcome outcome : DeliveryResult.Outcome.values())
            byOutcome.put(
                    Json.name(outcome),
                    recent.stream()
                            .filter(handled -> handled.outcome() == outcome)
                            .count());
        recent.stream()
                .collect(Collectors.groupingBy(handled -> handled.provider().id(), TreeMap::new, Collectors.counting()))
                .forEach(data.putObject("byProvider")::put);
        return Response.data(data);
    }

    private Response deliveries(Request request) {
        Fields query = request.query();
        int limit = query.optionalCount("limit", 1, 200).orElse(50);
        Optional<String> cursor = query.optionalText("cursor");
        if (cursor.filter(text -> !text.matches("\\d{15}\\.[0-9a-f]{24}")).isPresent())
            throw Refusal.badInput("invalid_field", "cursor", "cursor is not a nextCursor of this list");
        List<DeliveryResult> page = query.flag("waiting")
                ? log().waiting().stream().limit(limit).toList()
                : log().recent(cursor).limit(limit + 1L).toList();
        ObjectNode body = Response.success()
                .put("nextCursor", page.size() > limit ? page.get(limit - 1).position() : null);
        return Response.json(
                200, body.set("data", Json.array(page.stream().limit(limit).map(DeliveryJson::of))));
    }

    private Response delivery(Request request) {
        Delivery delivery = wiring.aws().inbox().find(request.id()).orElseThrow(() -> Refusal.notFound("delivery"));
        ObjectNode json = log().find(delivery)
                .map(DeliveryJson::of)
                .orElseGet(() -> Json.object()
                        .put("id", delivery.id())
                        .put("provider", delivery.provider().id())
                        .put("outcome", "queued"));
        return Response.data(json.put("payload", new String(delivery.bytes(), UTF_8)));
    }

    /** A payout that no SHKeeper task carries goes by its instruction's id. */
    private Response payoutStatus(Request request) {
        String taskId = request.path().id("taskId");
        String id = wiring.storage()
                .keys()
                .directory()
                .find(Alias.ofTask(taskId))
                .map(PaymentRef::paymentId)
                .orElse(taskId);
        Instruction instruction = wiring.orders()
                .containing(id)
                .flatMap(order -> order.findInstruction(id))
                .filter(found -> Access.maySee(request.actor(), found))
                .orElseThrow(() -> Refusal.notFound("payout"));
        return Response.data(InstructionJson.task(instruction));
    }

    private DeliveryLog log() {
        return new DeliveryLog(wiring.storage().keysTable());
    }
}
