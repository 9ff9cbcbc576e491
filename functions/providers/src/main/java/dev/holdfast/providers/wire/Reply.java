package dev.holdfast.providers.wire;

import java.util.Optional;

/** An HTTP answer, with its body if that is JSON. */
public record Reply(int status, Optional<Document> body) {
    public boolean ok() {
        return status / 100 == 2;
    }

    public Optional<String> text(String field) {
        return body.flatMap(document -> document.findText(field));
    }
}
