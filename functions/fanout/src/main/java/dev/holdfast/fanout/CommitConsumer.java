package dev.holdfast.fanout;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.RequestHandler;
import com.amazonaws.services.lambda.runtime.events.SQSBatchResponse;
import com.amazonaws.services.lambda.runtime.events.SQSEvent;
import dev.holdfast.runtime.Log;
import dev.holdfast.runtime.Wiring;
import dev.holdfast.store.dynamo.StoredJson;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A function behind one of the relay's queues. It keeps its own checkpoint in each journal and reads on from there. */
abstract class CommitConsumer implements RequestHandler<SQSEvent, SQSBatchResponse> {
    final Wiring wiring;

    CommitConsumer(Wiring wiring) {
        this.wiring = wiring;
    }

    /** Handles all of the journal's commits that it has not handled yet. It must be safe to repeat. */
    abstract void catchUp(String journal, Log log);

    /** A journal's messages fail together, which keeps its group in order and lets other groups go on. */
    @Override
    public final SQSBatchResponse handleRequest(SQSEvent event, Context context) {
        Log log = wiring.log(context);
        Map<String, Boolean> caughtUp = new HashMap<>();
        List<SQSBatchResponse.BatchItemFailure> failures = new ArrayList<>();
        for (SQSEvent.SQSMessage message : event.getRecords()) {
            boolean handled = journalOf(message, log)
                    .map(journal -> caughtUp.computeIfAbsent(journal, name -> tryCatchUp(name, log)))
                    .orElse(false);
            if (!handled) failures.add(new SQSBatchResponse.BatchItemFailure(message.getMessageId()));
        }
        return new SQSBatchResponse(failures);
    }

    private boolean tryCatchUp(String journal, Log log) {
        try {
            catchUp(journal, log);
            return true;
        } catch (RuntimeException failure) {
            log.error("A journal could not be followed", Map.of("journal", journal), failure);
            return false;
        }
    }

    private static Optional<String> journalOf(SQSEvent.SQSMessage message, Log log) {
        try {
            return Optional.of(
                    StoredJson.read(message.getBody(), JournalPointer.class).journal());
        } catch (RuntimeException unreadable) {
            log.error("A message is not a pointer", Map.of("messageId", message.getMessageId()), unreadable);
            return Optional.empty();
        }
    }
}
