package dev.holdfast.sandbox.providers.shkeeper;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.sandbox.providers.Call;
import dev.holdfast.sandbox.providers.RecordStore;
import dev.holdfast.sandbox.providers.Rejected;
import dev.holdfast.sandbox.providers.SimulatorContext;
import dev.holdfast.sandbox.providers.Switches;
import dev.holdfast.sandbox.providers.WebhookSender;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.Reply;
import java.math.BigDecimal;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/** Payouts in SHKeeper's own order, with no lock: look for the id, send, and only then save a record. */
final class Payouts {
    private static final String NEXT = "nextPayout";
    private static final String IN_PROGRESS = "IN_PROGRESS";

    /** SHKeeper's record. Text that it does not have is empty. */
    record Payout(int id, Crypto crypto, Order order, String txid, String status, long at) {
        Payout with(String newStatus) {
            return new Payout(id, crypto, order, txid, newStatus, at);
        }
    }

    record Order(String externalId, String destination, BigDecimal amount, String callbackUrl) {}

    /** Money that really left, whether or not SHKeeper has a record of it. */
    record Sent(String externalId, Crypto crypto, String destination, BigDecimal amount, String txid) {}

    /** The backend's work. {@code failure} is empty if it sent everything. */
    record Task(String id, List<Sent> sent, String failure) {}

    private final RecordStore<Payout> records;
    private final RecordStore<Task> tasks;
    private final Wallet wallet;
    private final Switches switches;
    private final WebhookSender sender;
    private final Clock clock;

    Payouts(SimulatorContext context, Wallet wallet, Switches switches, WebhookSender sender) {
        this.wallet = wallet;
        this.switches = switches;
        this.sender = sender;
        clock = context.clock();
        records = context.store("payouts", Payout.class);
        tasks = context.store("tasks", Task.class);
        switches.choice(NEXT, "normal", "time_out", "lose_answer", "refuse", "fail");
        switches.choice("payoutCallbacks", "on", "off");
        switches.number("backendMillis", 0);
    }

    Reply single(Crypto crypto, JsonNode body) {
        if (!body.has("fee")) throw exception("'fee'");
        Order order = order(body, "destination");
        requireUnused(crypto, order);
        String fault = switches.take(NEXT);
        if (fault.equals("refuse")) {
            records.addNumbered(id -> new Payout(id, crypto, order, "", IN_PROGRESS, clock.millis()));
            return refusal();
        }
        Task task = run(crypto, List.of(order), fault);
        ObjectNode answer = Json.object().put("task_id", task.id());
        if (!order.externalId().isEmpty()) answer.put("external_id", order.externalId());
        return finish(crypto, List.of(order), task, fault, answer);
    }

    /** Sends first and checks the ids afterwards. */
    Reply multiple(Crypto crypto, JsonNode body) {
        if (!body.isArray()) throw exception("Expected an array of payouts");
        List<Order> orders = body.valueStream().map(item -> order(item, "dest")).toList();
        String fault = switches.take(NEXT);
        if (fault.equals("refuse")) return refusal();
        Task task = run(crypto, orders, fault);
        orders.forEach(order -> requireUnused(crypto, order));
        ObjectNode answer = Json.object().put("task_id", task.id());
        orders.stream().map(Order::externalId).forEach(answer.putArray("external_ids")::add);
        return finish(crypto, orders, task, fault, answer);
    }

    synchronized void observe() {
        for (Payout payout : records.where(
                record -> record.status().equals(IN_PROGRESS) && !record.txid().isEmpty())) {
            if (!wallet.confirmed(payout.crypto(), payout.txid())) continue;
            records.replace(payout, payout.with("SUCCESS"));
            Order order = payout.order();
            if (switches.is("payoutCallbacks", "on") && !order.callbackUrl().isEmpty())
                sender.post(Callbacks.PAYOUT, order.externalId(), order.callbackUrl(), Callbacks.payoutBody(payout));
        }
    }

    Optional<Payout> find(Crypto crypto, String externalId) {
        return records.find(payout ->
                payout.crypto() == crypto && payout.order().externalId().equals(externalId));
    }

    /** A task that nobody knows is pending for ever. */
    JsonNode task(String id) {
        Optional<Task> task = tasks.find(candidate -> candidate.id().equals(id));
        if (task.isEmpty()) return Json.object().put("status", "PENDING").putNull("result");
        if (!task.get().failure().isEmpty())
            return Json.object()
                    .put("status", "FAILURE")
                    .put("result", task.get().failure());
        ObjectNode answer = Json.object().put("status", "SUCCESS");
        ArrayNode result = answer.putArray("result");
        for (Sent sent : task.get().sent()) {
            result.addObject()
                    .put("dest", sent.destination())
                    .put("amount", Crypto.plain(sent.amount()))
                    .put("status", "success")
                    .putArray("txids")
                    .add(sent.txid());
        }
        return answer;
    }

    List<Sent> sent() {
        return tasks.all().stream().flatMap(task -> task.sent().stream()).toList();
    }

    private Task run(Crypto crypto, List<Order> orders, String fault) {
        var sent = new ArrayList<Sent>();
        String failure = fault.equals("fail") ? "The node rejected the transaction" : send(crypto, orders, sent);
        var task = new Task(UUID.randomUUID().toString(), List.copyOf(sent), failure);
        tasks.add(task);
        switches.pause("backendMillis");
        return task;
    }

    /** Returns why it stopped, if it did. What was sent before that stays sent. */
    private String send(Crypto crypto, List<Order> orders, List<Sent> sent) {
        BigDecimal total = orders.stream().map(Order::amount).reduce(BigDecimal.ZERO, BigDecimal::add);
        if (wallet.balance(crypto).compareTo(total) < 0) return "Not enough " + crypto + " in the wallet";
        for (Order order : orders) {
            if (crypto.preset().isPresent() && !order.destination().matches("0x\\p{XDigit}{40}"))
                return "Bad destination address";
            try {
                String txid = wallet.send(crypto, order.destination(), order.amount());
                sent.add(new Sent(order.externalId(), crypto, order.destination(), order.amount(), txid));
            } catch (IllegalStateException reverted) {
                return String.valueOf(reverted.getMessage());
            }
        }
        return "";
    }

    private Reply finish(Crypto crypto, List<Order> orders, Task task, String fault, JsonNode answer) {
        if (fault.equals("time_out")) throw exception("Read timed out. (read timeout=10)");
        boolean failed = !task.failure().isEmpty();
        for (int i = 0; i < orders.size(); i++) {
            Order order = orders.get(i);
            String txid = failed ? "" : task.sent().get(i).txid();
            records.addNumbered(
                    id -> new Payout(id, crypto, order, txid, failed ? "FAIL" : IN_PROGRESS, clock.millis()));
        }
        return fault.equals("lose_answer") ? Reply.html(504, "<h1>504 Gateway Time-out</h1>") : Reply.json(200, answer);
    }

    private void requireUnused(Crypto crypto, Order order) {
        if (!order.externalId().isEmpty() && find(crypto, order.externalId()).isPresent())
            throw exception("Payout with this external_id already exists: " + order.externalId());
    }

    private static Order order(JsonNode item, String destinationField) {
        if (!item.hasNonNull(destinationField)) throw exception("'" + destinationField + "'");
        return new Order(
                item.path("external_id").asText(""),
                item.path(destinationField).asText(),
                Call.positive(item.path("amount").asText()).orElseThrow(() -> exception("'amount'")),
                item.path("callback_url").asText(""));
    }

    private static Reply refusal() {
        return Reply.json(200, Json.object().put("status", "error").put("msg", "The backend refused the payout"));
    }

    private static Rejected exception(String message) {
        return new Rejected(Reply.json(500, Json.object().put("status", "error").put("message", message)));
    }
}
