package dev.holdfast.sandbox.providers;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.sandbox.support.Reply;

/** Ends a call early with this reply. */
public final class Rejected extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient Reply reply;

    public Rejected(Reply reply) {
        super(new String(reply.body(), UTF_8));
        this.reply = reply;
    }

    /** A mistake in a call to the controls. */
    public static Rejected input(String message) {
        return new Rejected(Reply.error(400, "invalid_input", message));
    }

    public static Rejected unknown(String message) {
        return new Rejected(Reply.error(404, "not_found", message));
    }

    public Reply reply() {
        return reply;
    }
}
