package dev.holdfast.poller;

import static java.util.Objects.requireNonNullElse;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.RequestHandler;
import com.amazonaws.services.lambda.runtime.events.SQSBatchResponse;
import com.amazonaws.services.lambda.runtime.events.SQSEvent;
import dev.holdfast.runtime.InboxWorker;
import dev.holdfast.runtime.Log;
import dev.holdfast.runtime.Wiring;
import dev.holdfast.store.inbox.DeliveryResult;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Handles the webhooks that the thin function stored. One that keeps failing ends in the dead-letter queue. */
public final class InboxHandler implements RequestHandler<SQSEvent, SQSBatchResponse> {
    private final Wiring wiring;

    public InboxHandler() {
        this(System.getenv(), Clock.systemUTC());
    }

    public InboxHandler(Map<String, String> environment, Clock clock) {
        this.wiring = new Wiring(environment, clock);
    }

    @Override
    public SQSBatchResponse handleRequest(SQSEvent event, Context context) {
        Log log = wiring.log(context);
        InboxWorker worker = new InboxWorker(wiring);
        List<SQSBatchResponse.BatchItemFailure> failures = new ArrayList<>();
        for (SQSEvent.SQSMessage message : event.getRecords()) {
            try {
                DeliveryResult handled = worker.handle(message.getBody())
                        .orElseThrow(() -> new IllegalStateException("No such delivery"));
                log.metric(
                        "WebhooksHandled",
                        1,
                        Map.of(
                                "deliveryId",
                                handled.id(),
                                "outcome",
                                handled.outcome(),
                                "paymentId",
                                requireNonNullElse(handled.matchedId(), "")));
            } catch (RuntimeException failure) {
                log.error("A webhook could not be handled", Map.of("deliveryId", message.getBody()), failure);
                failures.add(new SQSBatchResponse.BatchItemFailure(message.getMessageId()));
            }
        }
        return new SQSBatchResponse(failures);
    }
}
