package dev.holdfast.sandbox.providers.requestnetwork;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.sandbox.providers.Call;
import dev.holdfast.sandbox.providers.Switches;
import dev.holdfast.sandbox.providers.requestnetwork.Calls.Plan;
import dev.holdfast.sandbox.providers.requestnetwork.Calls.Transaction;
import dev.holdfast.sandbox.providers.requestnetwork.RequestStore.Entry;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.Reply;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** The routes that create requests and hand out calldata. */
final class PayingApi {
    private static final String NEXT = "nextCalldata";

    private final RequestStore store;
    private final Calls calls;
    private final Switches switches;
    private final AtomicInteger spelling = new AtomicInteger();

    PayingApi(RequestStore store, Calls calls, Switches switches) {
        this.store = store;
        this.calls = calls;
        this.switches = switches;
        switches.choice(
                NEXT, Calls.HONEST, "recipient", "amount", "token", "reference", "fee", "spender", "target", "value");
        switches.choice("batchShape", "examples", "schema");
    }

    Reply createRequest(Call call) {
        return Reply.json(201, identify(create("request", call.body())));
    }

    Reply pay(Call call) {
        Entry entry = known(call.argument(0));
        if (store.isPaid(entry)) throw Input.error(400, "Bad Request", "The request has already been paid");
        String part = call.parameter("amount");
        BigInteger units =
                part.isEmpty() ? store.due(entry) : entry.currency().units(Input.amount(part, entry.currency()));
        String payer = Input.addressOrEmpty("wallet", call.parameter("wallet"));
        return Reply.json(200, describe(calls.single(entry, units, payer, switches.take(NEXT))));
    }

    Reply payout(Call call) {
        String payer = Input.addressOrEmpty("payerWallet", call.text("payerWallet"));
        Entry entry = create("payout", call.body());
        return Reply.json(
                201, identify(entry).setAll(describe(calls.single(entry, entry.units(), payer, switches.take(NEXT)))));
    }

    Reply batch(Call call) {
        JsonNode body = call.body();
        if (body.has("requests") == body.has("requestIds"))
            throw Input.invalid("requests", "Give exactly one of requests and requestIds");
        String payer = Input.addressOrEmpty("payer", call.text("payer"));
        List<Entry> entries = body.has("requests")
                ? body.path("requests")
                        .valueStream()
                        .map(item -> create("payout", item))
                        .toList()
                : Json.texts(body.path("requestIds")).stream().map(this::known).toList();
        if (entries.stream().map(entry -> entry.currency().preset()).distinct().count() != 1)
            throw Input.invalid("requests", "Expected at least one, and all on one network");
        Plan plan = calls.batch(entries, payer, switches.take(NEXT));
        ObjectNode answer = Json.object();
        answer.set("ERC20ApprovalTransactions", describe(plan.approvals()));
        String field = switches.is("batchShape", "schema") ? "ERC20BatchPaymentTransaction" : "batchPaymentTransaction";
        return Reply.json(201, answer.set(field, describe(plan.payment())));
    }

    Entry known(String id) {
        return store.find(id).orElseThrow(() -> Input.error(404, "Not Found", "Request not found"));
    }

    private Entry create(String kind, JsonNode body) {
        Currency currency = Input.currency(body);
        String payee = Input.address("payee", body.path("payee").asText());
        return store.create(
                kind,
                payee,
                currency,
                Input.amount(body.path("amount"), currency),
                body.path("reference").asText(""),
                "");
    }

    private static ObjectNode identify(Entry entry) {
        return Json.object().put("requestId", entry.id()).put("paymentReference", entry.paymentReference());
    }

    private ObjectNode describe(Plan plan) {
        ObjectNode answer = Json.object();
        answer.set("transactions", describe(plan.inOrder()));
        boolean approves = !plan.approvals().isEmpty();
        answer.putObject("metadata")
                .put("stepsRequired", plan.inOrder().size())
                .put("needsApproval", approves)
                .put("approvalTransactionIndex", approves ? Integer.valueOf(0) : null)
                .putObject("protocolFee")
                .put(
                        "percentage",
                        BigDecimal.valueOf(switches.count(Calls.FEE_BPS), 2).toPlainString())
                .put("address", Calls.FEE_ADDRESS);
        return answer;
    }

    private ArrayNode describe(List<Transaction> transactions) {
        return Json.array().addAll(transactions.stream().map(this::describe).toList());
    }

    /** The three spellings of {@code value} take turns. */
    private ObjectNode describe(Transaction transaction) {
        ObjectNode json = Json.object().put("to", transaction.to()).put("data", transaction.data());
        return switch (Math.floorMod(spelling.getAndIncrement(), 3)) {
            case 0 -> json.put("value", transaction.wei());
            case 1 -> json.put("value", "0x" + transaction.wei());
            default -> json.set("value", Json.object().put("type", "BigNumber").put("hex", "0x0" + transaction.wei()));
        };
    }
}
