package dev.holdfast.providers.shkeeper;

import dev.holdfast.providers.Verdict;
import dev.holdfast.providers.wire.Headers;
import dev.holdfast.providers.wire.Keyring;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Checks that a callback comes from SHKeeper. Keep its headers out of logs: one of them is the signing key. */
public final class ShkeeperVerifier {
    private static final long TOLERANCE_SECONDS = 300;
    private static final Pattern SECONDS = Pattern.compile("\\d{1,12}");
    private static final String SIGNATURE = "x-shkeeper-signature";
    private static final List<String> BODY_SIGNATURES =
            List.of(SIGNATURE, "x-signature", "signature", "x-hub-signature", "x-hub-signature-256");

    /** Whether the API key alone is proof enough, as it must be for servers before v2.5.16, which sign nothing. */
    public enum BareKey {
        REFUSED,
        ACCEPTED
    }

    private final Keyring apiKeys;
    private final Keyring webhookSecrets;
    private final BareKey bareKey;

    /** The webhook secrets are for a relay that signs the body alone, and may be none. */
    public ShkeeperVerifier(List<String> apiKeys, List<String> webhookSecrets, BareKey bareKey) {
        this.apiKeys = new Keyring(apiKeys);
        this.webhookSecrets = new Keyring(webhookSecrets);
        this.bareKey = bareKey;
    }

    /** The body must be exactly the bytes that were sent. */
    public Verdict verify(Map<String, String> requestHeaders, byte[] body, Instant now) {
        var headers = new Headers(requestHeaders);
        Verdict timestamped = timestamped(headers, body, now);
        if (timestamped.authentic()) return timestamped;

        List<String> signatures = BODY_SIGNATURES.stream()
                .flatMap(name -> headers.get(name).stream())
                .map(value -> value.replaceFirst("(?i)^sha256=", ""))
                .toList();
        if (signatures.stream().anyMatch(hex -> webhookSecrets.signed(hex, "", body))) return Verdict.SIGNED_BODY;
        // A signature that fails is not rescued by the key that travels beside it.
        if (!signatures.isEmpty()) return timestamped;

        Optional<String> key = headers.get("x-shkeeper-api-key");
        if (bareKey == BareKey.REFUSED || key.isEmpty()) return Verdict.MISSING;
        return apiKeys.holds(key.get()) ? Verdict.BARE_KEY : Verdict.WRONG;
    }

    private Verdict timestamped(Headers headers, byte[] body, Instant now) {
        String timestamp = headers.get("x-shkeeper-timestamp").orElse("");
        if (!SECONDS.matcher(timestamp).matches()) return Verdict.WRONG;
        if (!apiKeys.signed(headers.get(SIGNATURE).orElse(""), timestamp + ".", body)) return Verdict.WRONG;
        long distance = Math.abs(now.getEpochSecond() - Long.parseLong(timestamp));
        return distance <= TOLERANCE_SECONDS ? Verdict.SIGNED_WITH_TIMESTAMP : Verdict.STALE;
    }
}
