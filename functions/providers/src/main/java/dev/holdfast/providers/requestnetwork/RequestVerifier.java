package dev.holdfast.providers.requestnetwork;

import dev.holdfast.providers.Verdict;
import dev.holdfast.providers.wire.Headers;
import dev.holdfast.providers.wire.Keyring;
import java.util.List;
import java.util.Map;

/** Checks that a webhook's body comes from Request Network. No header is signed, so a captured body can be replayed. */
public final class RequestVerifier {
    private final Keyring secrets;

    public RequestVerifier(List<String> secrets) {
        this.secrets = new Keyring(secrets);
    }

    /** The body must be exactly the bytes that were sent. */
    public Verdict verify(Map<String, String> headers, byte[] body) {
        return new Headers(headers)
                .get("x-request-network-signature")
                .map(hex -> secrets.signed(hex, "", body) ? Verdict.SIGNED_BODY : Verdict.WRONG)
                .orElse(Verdict.MISSING);
    }
}
