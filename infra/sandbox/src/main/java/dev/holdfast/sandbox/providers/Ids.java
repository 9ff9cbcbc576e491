package dev.holdfast.sandbox.providers;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.HexFormat;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.web3j.crypto.Hash;

/** Identifiers, addresses and signatures that look as the real ones do. */
public final class Ids {
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final String BASE58 = "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz";
    private static final String CROCKFORD = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";

    private Ids() {}

    public static String hex(int bytes) {
        return HexFormat.of().formatHex(random(bytes));
    }

    public static String ulid(Instant now) {
        BigInteger value = BigInteger.valueOf(now.toEpochMilli()).shiftLeft(80).or(new BigInteger(80, RANDOM));
        String digits = digits(value, CROCKFORD);
        return "0".repeat(26 - digits.length()) + digits;
    }

    /** As Solana writes keys (32 bytes) and signatures (64). */
    public static String base58(int bytes) {
        return base58(random(bytes));
    }

    /** An address with a valid checksum: version 0 is Bitcoin's, and 0x41 is Tron's. */
    public static String base58Check(int version) {
        byte[] payload = random(21);
        payload[0] = (byte) version;
        return base58(ByteBuffer.allocate(25)
                .put(payload)
                .put(Hash.sha256(Hash.sha256(payload)), 0, 4)
                .array());
    }

    public static String hmac(String key, String text) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(key.getBytes(UTF_8), "HmacSHA256"));
            return HexFormat.of().formatHex(mac.doFinal(text.getBytes(UTF_8)));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    private static String base58(byte[] bytes) {
        int zeros = 0;
        while (zeros < bytes.length && bytes[zeros] == 0) zeros++;
        return "1".repeat(zeros) + digits(new BigInteger(1, bytes), BASE58);
    }

    private static String digits(BigInteger value, String alphabet) {
        BigInteger base = BigInteger.valueOf(alphabet.length());
        var digits = new StringBuilder();
        for (BigInteger rest = value; rest.signum() > 0; rest = rest.divide(base))
            digits.append(alphabet.charAt(rest.mod(base).intValue()));
        return digits.reverse().toString();
    }

    private static byte[] random(int count) {
        byte[] bytes = new byte[count];
        RANDOM.nextBytes(bytes);
        return bytes;
    }
}
