package dev.holdfast.sandbox.providers.requestnetwork;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.sandbox.providers.Call;
import dev.holdfast.sandbox.providers.Ids;
import dev.holdfast.sandbox.providers.SimulatorContext;
import dev.holdfast.sandbox.providers.Switches;
import dev.holdfast.sandbox.providers.requestnetwork.RequestStore.Entry;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.Reply;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Secure payments. Their pages are on the sandbox's own port, so that a link outlives a restart. */
record HostedPages(SimulatorContext context, String escrow, RequestStore store, Switches switches) {
    private static final String DESTINATIONS = "destinations";
    private static final Duration LIFE = Duration.ofDays(7);
    private static final Pattern DESTINATION =
            Pattern.compile("(0x\\p{XDigit}{40})@eip155:(\\d{1,9})#\\p{XDigit}{8}:(0x\\p{XDigit}{40})");

    HostedPages {
        // The API's documents disagree: a destination bound to the client id, any given inline, or none for a backend.
        switches.choice(DESTINATIONS, "escrow", "any", "none");
    }

    Reply create(Call call) {
        JsonNode items = call.body().path("requests");
        if (!items.isArray() || items.size() != 1) throw Input.invalid("requests", "The simulator takes exactly one");
        Matcher destination =
                DESTINATION.matcher(items.get(0).path("destinationId").asText());
        if (!destination.matches()) throw Input.invalid("destinationId", "Expected an ERC-7828 name and a token");
        String payee = destination.group(1);
        if (!switches.is(DESTINATIONS, "any")
                && !(switches.is(DESTINATIONS, "escrow") && payee.equalsIgnoreCase(escrow)))
            throw Input.error(403, "Forbidden", "The destination is not bound to this client id");
        Currency currency = Currency.ALL.stream()
                .filter(candidate -> candidate.preset().chainId() == Long.parseLong(destination.group(2))
                        && candidate.token().address().equalsIgnoreCase(destination.group(3)))
                .findFirst()
                .orElseThrow(() -> Input.invalid("destinationId", "Unknown currency"));
        BigDecimal amount = Input.amount(items.get(0).path("amount"), currency);
        String token = Ids.ulid(context.clock().instant());
        Entry entry = store.create("secure-payment", payee, currency, amount, call.text("reference"), token);
        ObjectNode answer = Json.object()
                .put("token", token)
                .put("securePaymentUrl", context.apiUrl() + "/sandbox/request-network/page?token=" + token)
                .putNull("feePlan");
        answer.putArray("requestIds").add(entry.id());
        return Reply.json(201, answer);
    }

    Reply readBack(Call call) {
        Entry entry = linked(call.argument(0));
        if (store.isPaid(entry)) throw Input.error(409, "Conflict", "The payment is already completed");
        if (expired(entry)) throw Input.error(403, "Forbidden", "The link has expired");
        return Reply.json(
                200,
                Json.object()
                        .put("paymentType", "single")
                        .put("status", "pending")
                        .put("payee", entry.payee())
                        .put("network", entry.currency().network())
                        .put("amount", entry.units().toString()));
    }

    Entry linked(String token) {
        return store.requests(entry -> !token.isEmpty() && entry.link().equals(token)).stream()
                .findFirst()
                .orElseThrow(() -> Input.error(404, "Not Found", "Secure payment not found"));
    }

    boolean payable(Entry entry) {
        return !store.isPaid(entry) && !expired(entry);
    }

    /** It shows nothing that a caller wrote freely, so nothing needs escaping. */
    Reply page(Entry entry) {
        Currency currency = entry.currency();
        String ended = store.isPaid(entry) ? "<p>Paid.</p>" : "<p>This link has expired.</p>";
        return Reply.html(200, """
                <!doctype html>
                <html lang="en"><meta charset="utf-8"><title>Simulated payment page</title>
                <main><h1>%s %s on %s</h1>
                <p>To %s. This page stands in for Request Network's, and moves only the sandbox's tokens.</p>
                %s</main></html>
                """.formatted(
                currency.format(entry.units()),
                currency.token().symbol(),
                currency.network(),
                entry.payee(),
                payable(entry) ? "<form method=\"post\"><button>Pay from the test wallet</button></form>" : ended));
    }

    private boolean expired(Entry entry) {
        return context.clock().millis() > entry.at() + LIFE.toMillis();
    }
}
