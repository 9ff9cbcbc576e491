package dev.holdfast.fanout.outbound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import javax.crypto.spec.SecretKeySpec;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.From;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.Size;

@PropertyDefaults(tries = 200, edgeCases = EdgeCasesMode.NONE)
class SignaturesPropertiesTest {
    @Property(seed = "5")
    void everyKeyIsReadBackInOrderWithOrWithoutPrefixesAndSpaces(
            @ForAll @Size(min = 1, max = 3) List<@From("keys") byte[]> keys,
            @ForAll boolean stored,
            @ForAll boolean labelled,
            @ForAll boolean spaced) {
        String space = spaced ? " \n" : "";
        String text = keys.stream()
                .map(key -> labelled ? secret(key) : Base64.getEncoder().encodeToString(key))
                .collect(Collectors.joining(space + "," + space, space + (stored ? "hmac:" : ""), space));

        assertThat(Signatures.parse(text).keys()).map(SecretKeySpec::getEncoded).containsExactlyElementsOf(keys);
    }

    @Property(seed = "5")
    void oneShortOrEmptyKeySpoilsTheWholeSetting(@ForAll("keys") byte[] good, @ForAll @Size(max = 23) byte[] weak) {
        assertUnusable(secret(weak));
        assertUnusable(secret(good) + "," + secret(weak));
        assertUnusable(secret(weak) + "," + secret(good));
        assertUnusable(secret(good) + ",");
    }

    @Property(seed = "5")
    void aStrayCharacterInsideAKeyIsRefusedAndNotSkipped(
            @ForAll("keys") byte[] key, @ForAll int where, @ForAll("strays") char stray) {
        var text = new StringBuilder(secret(key));

        assertUnusable(text.insert(1 + Math.floorMod(where, text.length() - 1), stray)
                .toString());
    }

    @Property(seed = "5")
    void garbageIsRefusedInTheSameWords(@ForAll String text) {
        // The mark keeps chance from spelling a key.
        assertUnusable(text + "!");
    }

    @Provide
    Arbitrary<byte[]> keys() {
        return Arbitraries.bytes().array(byte[].class).ofMinSize(24).ofMaxSize(64);
    }

    @Provide
    Arbitrary<Character> strays() {
        return Arbitraries.of(' ', '\n', '\0', '-', '_', ':', '"', 'é', 'Ł');
    }

    private static String secret(byte[] key) {
        return "whsec_" + Base64.getEncoder().encodeToString(key);
    }

    /** The message is fixed and has no cause, so it can quote no part of a secret. */
    private static void assertUnusable(String text) {
        assertThatThrownBy(() -> Signatures.parse(text))
                .isExactlyInstanceOf(IllegalArgumentException.class)
                .hasMessage("MarketplaceWebhookSecret must be whsec_ and at least 24 bytes in base64")
                .hasNoCause();
    }
}
