package dev.holdfast.intents;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.http.Request;
import dev.holdfast.api.http.Response;
import dev.holdfast.api.http.Routes;
import dev.holdfast.api.json.Fields;
import dev.holdfast.api.json.Json;
import dev.holdfast.api.json.MetadataJson;
import dev.holdfast.api.json.PaymentJson;
import dev.holdfast.core.Holdfast;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.order.Offer;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentRef;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.payin.IntentRequest;
import dev.holdfast.core.usecase.reconcile.PaymentLookup;
import dev.holdfast.runtime.Wiring;
import dev.holdfast.store.inbox.Inbox;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** What staff can do by hand about payments that are still open. */
record MaintenanceRoutes(Wiring wiring) {
    /** Leaves room for one slow call inside the gateway's 30 seconds. */
    private static final Duration WORKING_TIME = Duration.ofSeconds(10);

    static void add(Wiring wiring, Routes routes) {
        MaintenanceRoutes upkeep = new MaintenanceRoutes(wiring);
        routes.staff("POST /", upkeep::record);
        routes.admin("POST /payments/cleanup-pending", upkeep::expire);
        routes.admin("POST /payments/auto-fetch-missing", upkeep::fetchMissing);
        routes.admin("POST /webhooks/deliveries/{id}/replay", upkeep::replay);
    }

    private Response record(Request request) {
        Fields body = request.body();
        Fields price = body.object("amount");
        Offer offer = new Offer(
                body.id("sellerOfferId"), body.id("sellerId"), price.amount("amount"), price.currency("currency"));
        Fields chain = body.optionalObject("blockchain").orElse(Fields.of(Map.of()));
        IntentRequest intent = new IntentRequest(
                body.id("purchaseRequestId"),
                offer.sellerOfferId(),
                offer.sellerId(),
                offer.amount(),
                offer.currency(),
                chain.optionalText("network")
                        .or(() -> chain.optionalText("blockchain"))
                        .orElse(IntentRequests.DEFAULT_NETWORK),
                chain.optionalText("token").orElse(IntentRequests.tokenFor(Optional.of(offer.currency()))),
                Provider.MANUAL,
                null,
                MetadataJson.callersOwn(body),
                request.apiUrl());
        Optional<TxHash> txHash = chain.optionalHash("transactionHash");
        Payment payment = wiring.holdfast().intents().record(request.command(), body.id("buyerId"), offer, intent);
        if (txHash.isPresent())
            payment = wiring.holdfast().hints().noteClaim(request.command(), payment.id(), null, txHash.get());
        return Response.json(201, PaymentJson.of(payment, request.actor()));
    }

    /** Only the poller can know that a payment was not paid, so this runs it. Nothing is deleted. */
    private Response expire(Request request) {
        request.command();
        Holdfast holdfast = wiring.holdfast();
        BooleanSupplier timeIsUp = timeLimit();
        List<Payment> overdue = holdfast.lookup()
                .open(wiring.clock().instant())
                .takeWhile(payment -> !timeIsUp.getAsBoolean())
                .toList();
        BooleanSupplier pollingTimeIsUp = timeLimit();
        overdue.stream()
                .map(payment -> holdfast.chains().of(payment.asset()))
                .distinct()
                .forEach(chain -> holdfast.poller().pass(chain, pollingTimeIsUp));
        long expired = overdue.stream()
                .filter(payment -> holdfast.orders()
                        .find(PaymentRef.to(payment))
                        .flatMap(Payment::closure)
                        .isPresent())
                .count();
        return Response.json(
                200,
                Response.success()
                        .put("deletedCount", expired)
                        .put(
                                "message",
                                "Expired %d of %d overdue payments; none was deleted"
                                        .formatted(expired, overdue.size())));
    }

    private Response fetchMissing(Request request) {
        int limit = request.body().optionalCount("limit", 1, 100).orElse(10);
        PaymentLookup lookup = wiring.holdfast().lookup();
        BooleanSupplier timeIsUp = timeLimit();
        List<ObjectNode> results = lookup.open()
                .filter(payment -> payment.shownTxHash().isEmpty())
                .limit(limit)
                .takeWhile(payment -> !timeIsUp.getAsBoolean())
                .map(payment ->
                        HintRoutes.search(lookup, request.command(), payment).put("paymentId", payment.id()))
                .toList();
        long found = results.stream()
                .filter(result -> result.path("success").asBoolean())
                .count();
        return Response.json(
                200,
                Response.success()
                        .put("message", "Found transactions for %d of %d payments".formatted(found, results.size()))
                        .put("processed", results.size())
                        .set("results", Json.array(results.stream())));
    }

    private Response replay(Request request) {
        Inbox inbox = wiring.aws().inbox();
        String id = inbox.find(request.id())
                .orElseThrow(() -> Refusal.notFound("delivery"))
                .id();
        inbox.queue(id);
        return Response.data(Json.object().put("id", id).put("queued", true));
    }

    private BooleanSupplier timeLimit() {
        Instant end = wiring.clock().instant().plus(WORKING_TIME);
        return () -> wiring.clock().instant().isAfter(end);
    }
}
