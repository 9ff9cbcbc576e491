package dev.holdfast.providers.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Secrets that are all valid at once, as during a rotation. Each check compares with every one, in constant time. */
public final class Keyring {
    private static final String HMAC = "HmacSHA256";
    private static final Pattern SIGNATURE = Pattern.compile("\\p{XDigit}{64}");

    private final List<byte[]> secrets;

    /** A blank secret is an unset setting, and must not let anyone sign with nothing. */
    public Keyring(List<String> secrets) {
        this.secrets = secrets.stream()
                .filter(secret -> !secret.isBlank())
                .map(secret -> secret.strip().getBytes(UTF_8))
                .toList();
    }

    /** Whether {@code hex} is the HMAC-SHA256 of {@code prefix} followed by {@code body}. */
    public boolean signed(String hex, String prefix, byte[] body) {
        if (!SIGNATURE.matcher(hex).matches()) return false;
        byte[] claimed = HexFormat.of().parseHex(hex);
        boolean found = false;
        for (byte[] secret : secrets) found |= MessageDigest.isEqual(hmac(secret, prefix, body), claimed);
        return found;
    }

    public boolean holds(String candidate) {
        byte[] claimed = candidate.getBytes(UTF_8);
        boolean found = false;
        // The time taken follows the first argument's length, which the sender knows already.
        for (byte[] secret : secrets) found |= MessageDigest.isEqual(claimed, secret);
        return found;
    }

    /** The HMAC-SHA256 of {@code prefix} followed by {@code body}. */
    public static byte[] hmac(byte[] secret, String prefix, byte[] body) {
        try {
            Mac mac = Mac.getInstance(HMAC);
            mac.init(new SecretKeySpec(secret, HMAC));
            mac.update(prefix.getBytes(UTF_8));
            return mac.doFinal(body);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Every JVM has " + HMAC, e);
        }
    }
}
