package dev.holdfast.sandbox.providers;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.sandbox.providers.WebhookDelivery.State;
import dev.holdfast.sandbox.support.LoopbackClient;
import dev.holdfast.sandbox.support.SandboxException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Delivers one provider's webhooks, as well or as badly as the {@code webhooks} switch says. */
public final class WebhookSender {
    private static final Pattern LOOPBACK = Pattern.compile("http://(127\\.0\\.0\\.1|localhost)(:\\d{1,5})?(/\\S*)?");
    private static final String MODE = "webhooks";
    private static final int NO_ANSWER = 0;

    private final RecordStore<WebhookDelivery> deliveries;
    private final Switches switches;
    private final Clock clock;

    WebhookSender(SimulatorContext context, Switches switches) {
        this.deliveries = context.store("webhooks", WebhookDelivery.class);
        this.switches = switches;
        this.clock = context.clock();
        switches.choice(MODE, "deliver", "drop", "hold", "duplicate", "reverse");
    }

    /** Returns the delivery's id. */
    public String post(String kind, String subject, String url, String content) {
        String id = Ids.ulid(clock.instant());
        deliveries.add(new WebhookDelivery(id, kind, subject, url, content, State.PENDING, clock.millis(), List.of()));
        return id;
    }

    List<WebhookDelivery> all() {
        return deliveries.all();
    }

    /** Posts every webhook once more, under new delivery ids. */
    List<String> replay() {
        return deliveries.all().stream()
                .map(delivery -> List.of(delivery.kind(), delivery.subject(), delivery.url(), delivery.content()))
                .distinct()
                .map(parts -> post(parts.get(0), parts.get(1), parts.get(2), parts.get(3)))
                .toList();
    }

    /** Holds no lock that a call to the provider needs, because the receiver may make one before it answers. */
    synchronized void deliverDue(WebhookProtocol protocol) {
        String mode = switches.get(MODE);
        if (mode.equals("hold")) return;
        var due = new ArrayList<>(
                deliveries.where(delivery -> delivery.state() == State.PENDING && delivery.dueAt() <= clock.millis()));
        if (mode.equals("reverse")) Collections.reverse(due);
        for (WebhookDelivery delivery : due) {
            if (mode.equals("drop")) {
                deliveries.replace(delivery, delivery.then(State.DROPPED, delivery.dueAt(), delivery.statuses()));
                continue;
            }
            if (mode.equals("duplicate")) send(delivery, protocol);
            deliveries.replace(delivery, attempt(delivery, protocol));
        }
    }

    private WebhookDelivery attempt(WebhookDelivery delivery, WebhookProtocol protocol) {
        int status = send(delivery, protocol);
        List<Integer> statuses =
                Stream.concat(delivery.statuses().stream(), Stream.of(status)).toList();
        if (protocol.accepts(status)) return delivery.then(State.ACCEPTED, delivery.dueAt(), statuses);
        return protocol.pauseAfter(delivery, statuses.size())
                .map(pause -> delivery.then(State.PENDING, clock.millis() + pause.toMillis(), statuses))
                .orElseGet(() -> delivery.then(State.GIVEN_UP, delivery.dueAt(), statuses));
    }

    /** The answer's status. Nothing leaves this machine, whatever URL an invoice was given. */
    public static int send(WebhookDelivery delivery, WebhookProtocol protocol) {
        if (!LOOPBACK.matcher(delivery.url()).matches()) return NO_ANSWER;
        WebhookProtocol.SignedRequest signed = protocol.sign(delivery);
        try {
            return LoopbackClient.send(
                            "POST",
                            delivery.url(),
                            signed.headers(),
                            signed.body().getBytes(UTF_8),
                            protocol.timeout())
                    .status();
        } catch (SandboxException | IllegalArgumentException e) {
            return NO_ANSWER;
        }
    }
}
