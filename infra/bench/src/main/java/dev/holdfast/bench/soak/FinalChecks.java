package dev.holdfast.bench.soak;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.api.events.Event;
import dev.holdfast.api.events.JournalEvents;
import dev.holdfast.bench.Operator;
import dev.holdfast.bench.WebhookReceiver;
import dev.holdfast.core.domain.money.Decimals;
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
        for (Coin coin : Coin.values()) coin.chain(client).reachFinality();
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
        checkReview(sales);
        for (Coin coin : Coin.values()) checkShkeepersWallet(coin, sales);
        try (Stream<String> lines = Files.lines(sandbox.functionLog(), ISO_8859_1)) {
            lines.forEach(this::checkLogLine);
        }
        JsonNode stats = client.as("admin-1", "admin").get("/payments/stats").data();
        expect(
                "the stats count funded payments:",
                stats.path("successfulPayments").asText(),
                Long.toString(sales.stream()
                        .filter(sale -> !sale.script.story().expires())
                        .count()));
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
        Script script = sale.script;
        for (Coin coin : Coin.values()) {
            boolean own = coin == script.coin();
            expect(
                    sale + " paid its seller, in " + coin + ",",
                    coin.balance(client, script.sellerAddress()),
                    own ? script.dueToSeller() : BigDecimal.ZERO);
            expect(
                    sale + " paid its buyer, in " + coin + ",",
                    coin.balance(client, script.buyerAddress()),
                    own ? script.dueToBuyer() : BigDecimal.ZERO);
        }
        JsonNode funds = sale.funds();
        expect(sale + " has in released", amount(funds, "released"), script.dueToSeller());
        expect(sale + " has in refunded", amount(funds, "refunded"), script.dueToBuyer());
        MUST_BE_EMPTY.forEach(account -> expect(sale + " has in " + account, amount(funds, account), BigDecimal.ZERO));
        expect(sale + " is", sale.payment().path("status").asText(), script.finalStatus());
    }

    private void checkEvents(Sale sale, WebhookReceiver receiver) {
        String journal = OrderId.registered(sale.script.orderId()).journal();
        List<Event> derived =
                JournalEvents.read(storage.orders(), storage.sellers(), journal).after(0);
        events += derived.size();
        long completed = derived.stream()
                .filter(event -> event.notice().name().equals("payout-completed"))
                .count();
        expect(
                sale + " counts payout-completed events:",
                Long.toString(completed),
                Integer.toString(sale.payouts().size()));
        derived.stream()
                .filter(event -> !receiver.heard(event.id()))
                .forEach(event ->
                        failures.add(sale + " never announced " + event.notice().name()));
    }

    private void checkCustody() {
        client.run("auditor");
        JsonNode solvency = client.as("admin-1", "admin").get("/solvency").data();
        expect("the audit's verdict is", solvency.path("solvent").asText(), "true");
        solvency.path("assets")
                .forEach(line -> expect(
                        line.path("network").asText() + " holds in "
                                + line.path("token").asText(),
                        line.path("onChain").asText(),
                        line.path("owed").asText()));
    }

    private void checkReview(List<Sale> sales) {
        for (JsonNode item : client.as("admin-1", "admin").get("/review").data()) {
            if (sales.stream().noneMatch(sale -> sale.explains(item))) failures.add("In review: " + item);
        }
    }

    /** It keeps our fees and its own mark-up. */
    private void checkShkeepersWallet(Coin coin, List<Sale> sales) {
        BigDecimal kept = BigDecimal.ZERO;
        BigDecimal booked = BigDecimal.ZERO;
        for (Sale sale : sales) {
            if (sale.script.rail() != Rail.SHKEEPER || sale.script.coin() != coin) continue;
            kept = kept.add(sale.script.kept());
            booked = booked.add(amount(sale.funds(), "fees"));
        }
        expect(
                "SHKeeper's wallet holds, in " + coin + ",",
                coin.balance(client, client.shkeeper().wallet()),
                kept);
        expect("the books leave with SHKeeper, in " + coin + ",", booked, kept);
    }

    private static BigDecimal amount(JsonNode funds, String account) {
        return new BigDecimal(funds.path(account).asText());
    }

    private void expect(String what, BigDecimal found, BigDecimal wanted) {
        expect(
                what,
                Decimals.trimmed(found).toPlainString(),
                Decimals.trimmed(wanted).toPlainString());
    }

    private void expect(String what, String found, String wanted) {
        if (!found.equals(wanted)) failures.add(what + " " + found + ", not " + wanted);
    }
}
