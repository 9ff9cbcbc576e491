package dev.holdfast.records;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.http.Response;
import dev.holdfast.api.http.Routes;
import dev.holdfast.api.json.Audience;
import dev.holdfast.api.json.FundsJson;
import dev.holdfast.api.json.InstructionJson;
import dev.holdfast.api.json.Json;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Cursor;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.BrokenJournal;
import dev.holdfast.core.domain.journal.Commit;
import dev.holdfast.core.domain.journal.History;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Rail;
import dev.holdfast.core.port.store.Keys;
import dev.holdfast.runtime.Wiring;
import dev.holdfast.store.dynamo.StoredJson;
import dev.holdfast.store.inbox.DeliveryLog;
import dev.holdfast.store.views.ListedPayment;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** All that is known about one payment, for an operator. */
record DebugRoutes(Wiring wiring) {
    static void add(Wiring wiring, Routes routes) {
        DebugRoutes debug = new DebugRoutes(wiring);
        routes.admin("GET /{id}/debug", request -> {
            try {
                return Response.data(debug.of(request.id(), request.actor()));
            } catch (BrokenJournal broken) {
                throw Refusal.conflict("broken_journal", String.valueOf(broken.getMessage()));
            }
        });
    }

    private ObjectNode of(String id, Actor viewer) {
        OrderId orderId =
                wiring.storage().keys().directory().orderOf(id).orElseThrow(() -> Refusal.notFound("payment"));
        History<OrderFact> history = wiring.storage().orders().read(orderId.journal());
        ListedPayment listed = ListedPayment.find(history.replay(new Order(orderId)), id)
                .orElseThrow(() -> Refusal.notFound("payment"));
        Payment payment = listed.payment();

        ObjectNode data = Json.object().put("journalName", orderId.journal());
        data.set("payment", JsonPage.json(listed, viewer));
        data.set("funds", FundsJson.funds(payment));
        data.set("instructions", Json.array(payment.instructions().stream().map(InstructionJson::summary)));
        List<Commit<OrderFact>> commits =
                Audience.of(viewer, payment).sees(Audience.Detail.JOURNAL) ? history.commits() : List.of();
        data.set("journal", Json.array(commits.stream().map(commit -> commit(commit, history))));
        data.set(
                "deliveries",
                Json.array(new DeliveryLog(wiring.storage().keysTable())
                        .about(id).stream().map(DeliveryJson::of)));
        data.set("watch", watch(payment));
        return data;
    }

    /** Facts and postings are shown as they are stored, with amounts in base units. */
    private static ObjectNode commit(Commit<OrderFact> commit, History<OrderFact> history) {
        ObjectNode json = Json.object()
                .put("version", commit.version())
                .put("at", Json.time(commit.at()))
                .put("actor", commit.command().actor().id())
                .put("role", Json.name(commit.command().actor().role()))
                .put("source", commit.command().source())
                .put("previousHash", commit.previousHash())
                .put("hash", history.hashOf(commit.version()));
        json.set("facts", asStored(commit.decision().facts()));
        return json.set("postings", asStored(commit.decision().postings()));
    }

    private static ArrayNode asStored(List<?> values) {
        return Json.array(values.stream().map(value -> Json.verbatim(StoredJson.write(value))));
    }

    private ObjectNode watch(Payment payment) {
        Keys keys = wiring.storage().keys();
        Optional<Cursor> cursor = keys.cursors().find(payment.asset().network());
        Optional<Address> address = Optional.of(payment.rail())
                .filter(rail -> rail.hasOwnAddress() && !rail.providerIsEvidence())
                .map(Rail::receiver);
        Optional<Instant> until = address.flatMap(keys.directory()::ownerOfDepositAddress)
                .map(owner ->
                        payment.terms().expiresAt().plus(wiring.policy().payIn().watchPeriod()));
        return Json.object()
                .put("address", Json.address(address))
                .put("watched", until.filter(wiring.clock().instant()::isBefore).isPresent())
                .put("until", Json.time(until))
                .put("firstBlock", payment.rail().firstBlock())
                .put("cursorBlock", cursor.map(Cursor::block).orElse(null))
                .put("cursorTime", Json.time(cursor.map(Cursor::blockTime)));
    }
}
