package dev.holdfast.adapters.inbox;

import static java.util.Objects.requireNonNull;

import dev.holdfast.adapters.Wiring;
import dev.holdfast.core.Holdfast;
import dev.holdfast.core.port.provider.Notice;
import dev.holdfast.core.usecase.reconcile.Webhooks;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Handles stored deliveries and logs what came of each. */
public final class InboxWorker {
    /** Long enough for a migration to import the payment that a callback is about. */
    private static final Duration KEEP_TRYING = Duration.ofDays(7);

    private static final int MAX_TEXT = 200;

    private final Wiring wiring;
    private final Inbox inbox;
    private final DeliveryLog log;

    public InboxWorker(Wiring wiring) {
        this.wiring = wiring;
        this.inbox = new Inbox(wiring.aws(), wiring.environment());
        this.log = new DeliveryLog(wiring.storage().keysTable());
    }

    /** A failure is logged as the outcome and thrown again, so that the queue retries. Empty for an unknown id. */
    public Optional<Handled> handle(String id) {
        return inbox.find(id).map(this::handle);
    }

    /** Tries waiting deliveries again, after a pause of a tenth of their age. */
    public void retryWaiting(BooleanSupplier timeIsUp, Consumer<RuntimeException> onFailure) {
        Instant now = wiring.clock().instant();
        for (Handled waiting : log.waiting()) {
            if (timeIsUp.getAsBoolean()) return;
            Duration age = Duration.between(waiting.receivedAt(), waiting.handledAt());
            try {
                if (!now.isBefore(waiting.handledAt().plus(age.dividedBy(10)))) handle(waiting.id());
            } catch (RuntimeException failure) {
                onFailure.accept(failure);
            }
            if (now.isAfter(waiting.receivedAt().plus(KEEP_TRYING))) log.stopWaiting(waiting);
        }
    }

    private Handled handle(Delivery delivery) {
        Holdfast holdfast = wiring.holdfast();
        Notice notice = holdfast.providers().get(delivery.provider()).handleProviderWebhook(delivery.bytes());
        if (delivery.test()) return record(delivery, notice, Handled.Outcome.TEST, null, null);
        Webhooks.Result result;
        try {
            result = holdfast.webhooks().handle(delivery.provider(), notice, delivery.receivedAt());
        } catch (RuntimeException failure) {
            record(delivery, notice, Handled.Outcome.FAILED, null, failure.getMessage());
            throw failure;
        }
        return record(
                delivery,
                notice,
                Handled.Outcome.valueOf(result.verdict().name()),
                result.matchedId(),
                result.detail());
    }

    private Handled record(
            Delivery delivery,
            Notice notice,
            Handled.Outcome outcome,
            @Nullable String matchedId,
            @Nullable String detail) {
        Optional<Handled> earlier = log.find(delivery);
        Handled handled = new Handled(
                delivery.id(),
                delivery.provider(),
                delivery.providersId(),
                delivery.retryCount(),
                requireNonNull(brief(notice.event())),
                brief(notice.subject()),
                delivery.payloadHash(),
                delivery.receivedAt(),
                outcome,
                matchedId,
                brief(detail),
                earlier.map(Handled::attempts).orElse(0) + 1,
                wiring.clock().instant());
        log.record(handled, earlier.filter(Handled::isWaiting).isPresent());
        return handled;
    }

    private static @Nullable String brief(@Nullable String text) {
        return text == null || text.length() <= MAX_TEXT ? text : text.substring(0, MAX_TEXT);
    }
}
