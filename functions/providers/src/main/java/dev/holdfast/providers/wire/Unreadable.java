package dev.holdfast.providers.wire;

import static java.util.Objects.requireNonNull;

/** A provider's document lacks something that we need. The message names the field and never quotes the document. */
public final class Unreadable extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public Unreadable(String message) {
        super(message);
    }

    public String reason() {
        return requireNonNull(getMessage());
    }
}
