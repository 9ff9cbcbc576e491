package dev.holdfast.providers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.providers.requestnetwork.RequestVerifier;
import dev.holdfast.providers.shkeeper.ShkeeperVerifier;
import dev.holdfast.providers.shkeeper.ShkeeperVerifier.BareKey;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.web3j.crypto.Hash;

@PropertyDefaults(tries = 150, edgeCases = EdgeCasesMode.NONE)
class VerifierPropertiesTest {
    private static final Instant NOW = Instant.parse("2030-01-07T09:00:00Z");
    private static final String SECONDS = Long.toString(NOW.getEpochSecond());
    private static final String OTHER_SECRET = "the other secret of a rotation";
    private static final String REQUEST_SIGNATURE = "X-Request-Network-Signature";
    private static final String SIGNATURE = "X-Shkeeper-Signature";
    private static final String TIMESTAMP = "X-Shkeeper-Timestamp";
    private static final String API_KEY = "X-Shkeeper-Api-Key";

    @Property(seed = "5")
    void aSignedBodyPassesUnderEitherSecretOfARotationAndInEitherCase(
            @ForAll("secrets") String secret, @ForAll byte[] body) {
        String signature = hmac(secret, body);

        for (List<String> secrets : List.of(List.of(secret, OTHER_SECRET), List.of(OTHER_SECRET, secret))) {
            for (String hex : List.of(signature, signature.toUpperCase(Locale.ROOT))) {
                assertThat(new RequestVerifier(secrets).verify(Map.of(REQUEST_SIGNATURE, hex), body))
                        .isEqualTo(Verdict.SIGNED_BODY);
                assertThat(new ShkeeperVerifier(List.of(), secrets, BareKey.REFUSED)
                                .verify(Map.of("X-Hub-Signature-256", "sha256=" + hex), body, NOW))
                        .isEqualTo(Verdict.SIGNED_BODY);
            }
        }
    }

    @Property(seed = "5")
    void requestNetworksSignatureFailsOnceABitOfItOrOfTheBodyChanges(
            @ForAll("secrets") String secret, @ForAll @Size(min = 1) byte[] body, @ForAll int bit) {
        var verifier = new RequestVerifier(List.of(secret));
        String signature = hmac(secret, body);

        assertThat(verifier.verify(Map.of(REQUEST_SIGNATURE, signature), flipped(body, bit)))
                .isEqualTo(Verdict.WRONG);
        assertThat(verifier.verify(Map.of(REQUEST_SIGNATURE, flipped(signature, bit)), body))
                .isEqualTo(Verdict.WRONG);
        assertThat(verifier.verify(Map.of(REQUEST_SIGNATURE, hmac(OTHER_SECRET, body)), body))
                .isEqualTo(Verdict.WRONG);
    }

    @Property(seed = "5")
    void aTimestampedSignatureHoldsForFiveMinutesEitherWay(
            @ForAll("secrets") String key, @ForAll byte[] body, @ForAll @IntRange(max = 600) int distance) {
        for (int skew : List.of(distance, -distance, 300, -300, 301, -301)) {
            assertThat(shkeeper(key).verify(callback(key, SECONDS, stamped(key, body)), body, NOW.plusSeconds(skew)))
                    .as("%d s later", skew)
                    .isEqualTo(Math.abs(skew) <= 300 ? Verdict.SIGNED_WITH_TIMESTAMP : Verdict.STALE);
        }
    }

    @Property(seed = "5")
    void aChangedCallbackIsWrongEvenBesideTheRightKey(
            @ForAll("secrets") String key, @ForAll @Size(min = 1) byte[] body, @ForAll int bit) {
        ShkeeperVerifier verifier = shkeeper(key);
        String signature = stamped(key, body);
        String aSecondLater = Long.toString(NOW.getEpochSecond() + 1);

        assertThat(verifier.verify(callback(key, SECONDS, signature), flipped(body, bit), NOW))
                .isEqualTo(Verdict.WRONG);
        assertThat(verifier.verify(callback(key, SECONDS, flipped(signature, bit)), body, NOW))
                .isEqualTo(Verdict.WRONG);
        assertThat(verifier.verify(callback(key, aSecondLater, signature), body, NOW))
                .isEqualTo(Verdict.WRONG);
        assertThat(verifier.verify(callback(key, SECONDS, hmac(key, body)), body, NOW))
                .as("the API key does not sign a body alone")
                .isEqualTo(Verdict.WRONG);
    }

    @Property(seed = "5")
    void aBareKeyCountsOnlyIfItIsWholeAndAllowed(@ForAll("secrets") String key, @ForAll byte[] body) {
        var strict = new ShkeeperVerifier(List.of(key), List.of(), BareKey.REFUSED);

        assertThat(shkeeper(key).verify(Map.of(API_KEY, key), body, NOW)).isEqualTo(Verdict.BARE_KEY);
        assertThat(strict.verify(Map.of(API_KEY, key), body, NOW)).isEqualTo(Verdict.MISSING);
        for (String near : List.of(key + "x", key.substring(0, key.length() - 1)))
            assertThat(shkeeper(key).verify(Map.of(API_KEY, near), body, NOW)).isEqualTo(Verdict.WRONG);
    }

    @Property(seed = "5", tries = 500)
    void garbageInTheHeadersIsMissingOrWrongAndNoException(
            @ForAll("garbage") String timestamp, @ForAll("garbage") String signature, @ForAll byte[] body) {
        Verdict refusal = signature.isBlank() ? Verdict.MISSING : Verdict.WRONG;

        assertThat(shkeeper("key").verify(Map.of(TIMESTAMP, timestamp, SIGNATURE, signature), body, NOW))
                .isEqualTo(refusal);
        assertThat(new RequestVerifier(List.of("key")).verify(Map.of(REQUEST_SIGNATURE, signature), body))
                .isEqualTo(refusal);
    }

    @Property(seed = "5")
    void aSignedTimestampOfAnyLengthIsRefusedWithoutOverflow(@ForAll @IntRange(min = 1, max = 30) int digits) {
        String timestamp = "9".repeat(digits);
        String signature = hmac("key", (timestamp + ".").getBytes(UTF_8));

        assertThat(shkeeper("key").verify(callback("key", timestamp, signature), new byte[0], NOW))
                .isIn(Verdict.STALE, Verdict.WRONG);
    }

    /** Some are longer than a block of SHA-256, which HMAC treats differently. */
    @Provide
    Arbitrary<String> secrets() {
        return Arbitraries.strings().withCharRange('!', '~').ofMinLength(2).ofMaxLength(100);
    }

    @Provide
    Arbitrary<String> garbage() {
        return Arbitraries.oneOf(
                Arbitraries.strings().ofMaxLength(70),
                Arbitraries.strings().numeric().ofMaxLength(25),
                Arbitraries.strings().withChars("09afAF").ofMinLength(63).ofMaxLength(65),
                Arbitraries.of(" ", "sha256=", "-1", SECONDS, "٣".repeat(64)));
    }

    private static ShkeeperVerifier shkeeper(String key) {
        return new ShkeeperVerifier(List.of(key), List.of(OTHER_SECRET), BareKey.ACCEPTED);
    }

    private static Map<String, String> callback(String key, String timestamp, String signature) {
        return Map.of(API_KEY, key, TIMESTAMP, timestamp, SIGNATURE, signature);
    }

    private static String stamped(String key, byte[] body) {
        return hmac(key, joined((SECONDS + ".").getBytes(UTF_8), body));
    }

    /** From its definition in RFC 2104, and not through the {@code Mac} that the verifiers use. */
    private static String hmac(String secret, byte[] message) {
        byte[] key = secret.getBytes(UTF_8);
        byte[] inner = Arrays.copyOf(key.length > 64 ? Hash.sha256(key) : key, 64);
        byte[] outer = inner.clone();
        for (int i = 0; i < 64; i++) {
            inner[i] ^= 0x36;
            outer[i] ^= 0x5c;
        }
        return HexFormat.of().formatHex(Hash.sha256(joined(outer, Hash.sha256(joined(inner, message)))));
    }

    private static byte[] joined(byte[] first, byte[] second) {
        return ByteBuffer.allocate(first.length + second.length)
                .put(first)
                .put(second)
                .array();
    }

    private static String flipped(String hex, int bit) {
        return HexFormat.of().formatHex(flipped(HexFormat.of().parseHex(hex), bit));
    }

    private static byte[] flipped(byte[] bytes, int bit) {
        byte[] changed = bytes.clone();
        changed[Math.floorMod(bit >> 3, bytes.length)] ^= (byte) (1 << (bit & 7));
        return changed;
    }
}
