package dev.holdfast.sandbox.providers;

import java.util.List;

/**
 * A webhook and what has become of it.
 *
 * @param subject the id of the invoice, payout or request that it is about
 * @param content whatever its provider needs to write the body
 * @param dueAt in epoch milliseconds, on the sandbox's clock
 * @param statuses the answer to each attempt; 0 stands for none
 */
public record WebhookDelivery(
        String id,
        String kind,
        String subject,
        String url,
        String content,
        State state,
        long dueAt,
        List<Integer> statuses) {
    public enum State {
        PENDING,
        ACCEPTED,
        DROPPED,
        GIVEN_UP
    }

    WebhookDelivery then(State next, long due, List<Integer> answers) {
        return new WebhookDelivery(id, kind, subject, url, content, next, due, answers);
    }
}
