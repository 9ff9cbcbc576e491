package dev.holdfast.fanout.outbound;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Standard Webhooks' symmetric signatures. While a secret is being rotated, each of the two signs. */
record Signatures(List<SecretKeySpec> keys) {
    private static final String ALGORITHM = "HmacSHA256";
    private static final int MIN_KEY_BYTES = 24;

    /** Reads comma-separated {@code whsec_} secrets, behind the prefix that keeps the stored one from being empty. */
    static Signatures parse(String stored) {
        return new Signatures(
                Stream.of(stored.strip().replaceFirst("^hmac:", "").split(",", -1))
                        .map(Signatures::key)
                        .toList());
    }

    /** The value of the {@code webhook-signature} header. */
    String of(String id, long epochSeconds, String body) {
        byte[] content = (id + "." + epochSeconds + "." + body).getBytes(UTF_8);
        return keys.stream()
                .map(key -> "v1," + Base64.getEncoder().encodeToString(mac(key, content)))
                .collect(Collectors.joining(" "));
    }

    private static SecretKeySpec key(String secret) {
        byte[] bytes;
        try {
            bytes = Base64.getDecoder().decode(secret.strip().replaceFirst("^whsec_", ""));
        } catch (IllegalArgumentException notBase64) {
            throw unusable();
        }
        if (bytes.length < MIN_KEY_BYTES) throw unusable();
        return new SecretKeySpec(bytes, ALGORITHM);
    }

    /** Without a cause, whose message would quote part of the secret. */
    private static IllegalArgumentException unusable() {
        return new IllegalArgumentException(
                "MarketplaceWebhookSecret must be whsec_ and at least " + MIN_KEY_BYTES + " bytes in base64");
    }

    private static byte[] mac(SecretKeySpec key, byte[] content) {
        try {
            Mac mac = Mac.getInstance(ALGORITHM);
            mac.init(key);
            return mac.doFinal(content);
        } catch (GeneralSecurityException impossible) {
            throw new IllegalStateException(impossible);
        }
    }
}
