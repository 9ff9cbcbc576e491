package dev.holdfast.bench.soak;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.api.events.Event;
import dev.holdfast.api.events.JournalEvents;
import dev.holdfast.bench.Operator;
import dev.holdfast.bench.WebhookReceiver;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.ledger.Custody;
import dev.holdfast.core.domain.money.Decimals;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.usecase.audit.JournalCheck;
import dev.holdfast.sandbox.client.SandboxClient;
import dev.holdfast.store.dynamo.Storage;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What must be true once the faults have stopped. */
final class FinalChecks {
    private static final List<String> MUST_BE_EMPTY =
            List.of("held", "releasable", "disputed", "releasing", "refunding", "surplus", "blocked");

    private static final Pattern CRASH =
            Pattern.compile("\"(stackTrace|error)\":\"java\\.lang\\.(\\w+Error|NullPointerException)");

    private final SandboxClient client;
    private final Storage storage;
    private final List<String> failures = new ArrayList<>();
    private final long commits;
    private long events;
    private long timeOuts;

    FinalChecks(SandboxProcess sandbox, WebhookReceiver receiver, List<Sale> sales) throws IOException {
        this.client = sandbox.client();
        this.storage = Operator.storage(client.info());
        client.chain("bsc").mine(16);
        // Past the pauses of a webhook that was refused more than once.
        for (int retry = 0; retry < 3; retry++) {
            client.advanceClock(Duration.ofMinutes(20));
            client.run("webhook-retries");
        }
        JournalCheck.Report journals = new JournalCheck(storage.orders(), storage.sellers()).run();
        commits = journals.commits();
        journals.faults().forEach(fault -> failures.add(fault.message()));
        sales.forEach(sale -> {
            checkMoney(sale);
            checkEvents(sale, receiver);
        });
        checkCustody();
        try (Stream<String> lines = Files.lines(sandbox.functionLog(), ISO_8859_1)) {
            lines.forEach(this::checkLogLine);
        }
        JsonNode stats = client.as("admin-1", "admin").get("/payments/stats").data();
        expect(
                "the stats count funded payments:",
                stats.path("successfulPayments").asText(),
                Integer.toString(sales.size()));
    }

    List<String> failures() {
        return failures;
    }

    long commits() {
        return commits;
    }

    long events() {
        return events;
    }

    long timeOuts() {
        return timeOuts;
    }

    /** Retries hide a crash from the callers, so it is looked for here. */
    private void checkLogLine(String line) {
        if (line.contains("\"Task timed out")) timeOuts++;
        if (CRASH.matcher(line).find())
            failures.add("A function crashed: " + line.substring(0, Math.min(300, line.length())));
    }

    private void checkMoney(Sale sale) {
        JsonNode funds = sale.funds();
        String owed = Decimals.trimmed(sale.owedToRecipient()).toPlainString();
        expect(sale.orderId + " paid on the chain", balance(sale.recipient), owed);
        expect(
                sale.orderId + " paid by the ledger",
                funds.path(sale.refunded ? "refunded" : "released").asText(),
                owed);
        MUST_BE_EMPTY.forEach(account ->
                expect(sale.orderId + " has in " + account, funds.path(account).asText(), "0"));
    }

    private void checkEvents(Sale sale, WebhookReceiver receiver) {
        String journal = OrderId.registered(sale.orderId).journal();
        List<Event> derived =
                JournalEvents.read(storage.orders(), storage.sellers(), journal).after(0);
        events += derived.size();
        if (derived.stream().noneMatch(event -> event.notice().name().equals("payout-completed")))
            failures.add(sale.orderId + " has no payout-completed event");
        derived.stream()
                .filter(event -> !receiver.heard(event.id()))
                .forEach(event -> failures.add(
                        sale.orderId + " never announced " + event.notice().name()));
    }

    private void checkCustody() {
        client.run("auditor");
        JsonNode solvency = client.as("admin-1", "admin").get("/solvency").data();
        expect("the audit's verdict is", solvency.path("solvent").asText(), "true");
        solvency.path("assets")
                .forEach(line -> expect(
                        "the chain holds in " + line.path("token").asText(),
                        line.path("onChain").asText(),
                        line.path("owed").asText()));
        storage.keys().findings().open().forEach(finding -> failures.add("In review: " + finding.id()));

        // SHKeeper's wallet keeps our fees and its own mark-up.
        BigDecimal kept = storage.orders()
                .names()
                .flatMap(name ->
                        storage.orders().read(name).replay(new Order(OrderId.ofJournal(name))).payments().stream())
                .filter(payment -> payment.rail().custody() == Custody.SHKEEPER)
                .map(payment -> payment.funds()
                        .inCustody()
                        .plus(payment.funds().in(Account.PROVIDER_FEE))
                        .wholeTokens())
                .reduce(BigDecimal.ZERO, BigDecimal::add);
        expect(
                "SHKeeper's wallet holds",
                balance(client.shkeeper().wallet()),
                Decimals.trimmed(kept).toPlainString());
    }

    private String balance(String holder) {
        return Decimals.trimmed(new BigDecimal(client.chain("bsc").balanceOf("USDT", holder), 18))
                .toPlainString();
    }

    private void expect(String what, String found, String wanted) {
        if (!found.equals(wanted)) failures.add(what + " " + found + ", not " + wanted);
    }
}
