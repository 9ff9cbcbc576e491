package dev.holdfast.providers.rails;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.web3j.crypto.Hash;

/** The encoders here work by long division, so they share no arithmetic with the decoders. */
@PropertyDefaults(edgeCases = EdgeCasesMode.NONE)
class ForeignAddressPropertiesTest {
    private static final String BASE58 = "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz";
    private static final String BASE32 = "qpzry9x8gf2tvdw0s3jn54khce6mua7l";
    private static final int BECH32 = 1;
    private static final int BECH32M = 0x2bc830a3;

    /** The coefficients of Bech32's generator polynomial over GF(32), below its leading one. */
    private static final int[] GENERATOR = {29, 22, 20, 21, 29, 18};

    private static final Map<Integer, Set<String>> NETWORKS_BY_VERSION = Map.of(
            0x41, Set.of("tron"),
            0x00, Set.of("bitcoin"),
            0x05, Set.of("bitcoin", "litecoin"),
            0x30, Set.of("litecoin"),
            0x32, Set.of("litecoin"),
            0x1e, Set.of("dogecoin"),
            0x16, Set.of("dogecoin"));

    @Example
    void theEncodersGiveThePublishedAddresses() {
        var hex = HexFormat.of();

        assertThat(base58Check(0, hex.parseHex("62e907b15cbf27d5425399ebf6f0fb50ebb88f18")))
                .isEqualTo("1A1zP1eP5QGefi2DMPTfTL5SLmv7DivfNa");
        assertThat(segwit("bc", 0, hex.parseHex("751e76e8199196d454941c45d1b3a323f1433bd6")))
                .isEqualTo("bc1qw508d6qejxtdg4y5r3zarvary0c5xw7kv8f3t4");
    }

    @Property(seed = "5", tries = 8)
    void aBase58CheckAddressFitsOnlyTheNetworksOfItsVersion(
            @ForAll @Size(20) byte[] hash, @ForAll @IntRange(max = 3) int leadingZeros) {
        byte[] payload = hash.clone();
        Arrays.fill(payload, 0, leadingZeros, (byte) 0);

        for (int version = 0; version < 0x48; version++) {
            assertThat(networksOf(base58Check(version, payload)))
                    .as("version %d", version)
                    .isEqualTo(NETWORKS_BY_VERSION.getOrDefault(version, Set.of()));
        }
    }

    @Property(seed = "5", tries = 100)
    void aTronAddressHoldsExactlyTwentyBytes(@ForAll @Size(min = 18, max = 22) byte[] hash) {
        assertThat(ForeignAddresses.fits("tron", base58Check(0x41, hash))).isEqualTo(hash.length == 20);
    }

    @Property(seed = "5", tries = 200)
    void aSolanaAddressIsAnyThirtyTwoBytes(
            @ForAll @Size(min = 30, max = 34) byte[] key, @ForAll @IntRange(max = 3) int leadingZeros) {
        byte[] bytes = key.clone();
        Arrays.fill(bytes, 0, leadingZeros, (byte) 0);

        assertThat(ForeignAddresses.fits("solana", base58(bytes))).isEqualTo(key.length == 32);
    }

    @Property(seed = "5", tries = 100)
    void aSegwitAddressFitsTheNetworkOfItsPrefixInEitherCaseButNotInBoth(
            @ForAll @IntRange(max = 16) int version, @ForAll @Size(32) byte[] bytes, @ForAll boolean isShort) {
        byte[] program = Arrays.copyOf(bytes, isShort ? 20 : 32);
        String address = segwit("bc", version, program);

        assertThat(networksOf(address)).containsExactly("bitcoin");
        assertThat(networksOf(address.toUpperCase(Locale.ROOT))).containsExactly("bitcoin");
        assertThat(networksOf("BC" + address.substring(2))).isEmpty();
        assertThat(networksOf(segwit("ltc", version, program))).containsExactly("litecoin");
        assertThat(networksOf(segwit("tb", version, program))).isEmpty();
    }

    @Property(seed = "5", tries = 100)
    void theChecksumOfTheOtherWitnessVersionsIsRefused(
            @ForAll @IntRange(max = 16) int version, @ForAll @Size(32) byte[] program) {
        assertThat(networksOf(bech32("bc", version, groupsOfFive(program), version == 0 ? BECH32M : BECH32)))
                .isEmpty();
    }

    @Property(seed = "5", tries = 3)
    void aRightChecksumDoesNotExcuseAnImpossibleVersionOrLength(@ForAll @Size(42) byte[] bytes) {
        for (int version : List.of(0, 1, 16, 17, 31)) {
            for (int length = 0; length <= bytes.length; length++) {
                boolean possible =
                        version == 0 ? length == 20 || length == 32 : version <= 16 && length >= 2 && length <= 40;

                assertThat(ForeignAddresses.fits("bitcoin", segwit("bc", version, Arrays.copyOf(bytes, length))))
                        .as("version %d with %d bytes", version, length)
                        .isEqualTo(possible);
            }
        }
    }

    @Property(seed = "5", tries = 50)
    void aRightChecksumDoesNotExcuseBadPadding(
            @ForAll @Size(32) byte[] program, @ForAll @IntRange(min = 1, max = 15) int strayBits) {
        List<Integer> notZero = groupsOfFive(program);
        notZero.set(notZero.size() - 1, notZero.get(notZero.size() - 1) | strayBits);
        List<Integer> tooLong = groupsOfFive(Arrays.copyOf(program, 20));
        tooLong.add(0);

        assertThat(networksOf(bech32("bc", 1, notZero, BECH32M))).isEmpty();
        assertThat(networksOf(bech32("bc", 1, tooLong, BECH32M))).isEmpty();
    }

    @Property(seed = "5", tries = 500)
    void aCharacterThatIsChangedDroppedDoubledOrSwappedIsCaught(
            @ForAll("addresses") String address, @ForAll int where, @ForAll @IntRange(max = 57) int digit) {
        int place = Math.floorMod(where, address.length() - 1);
        String before = address.substring(0, place);
        String after = address.substring(place + 1);
        char right = address.charAt(place);

        assertThat(networksOf(address)).isNotEmpty();
        Stream.of(
                        before + BASE58.charAt(digit) + after,
                        before + after,
                        before + right + right + after,
                        before + after.charAt(0) + right + after.substring(1))
                .filter(typo -> !typo.equals(address))
                .forEach(typo -> assertThat(networksOf(typo)).as(typo).isEmpty());
    }

    @Property(seed = "5", tries = 300)
    void anyOtherTextIsRefusedWithoutAnException(@ForAll("garbage") String text) {
        assertThat(networksOf(text)).isEmpty();
        assertThat(ForeignAddresses.fits("solana", text + "0")).isFalse();
    }

    @Provide
    Arbitrary<String> addresses() {
        return Arbitraries.bytes()
                .array(byte[].class)
                .ofSize(20)
                .flatMap(hash -> Arbitraries.of(
                        base58Check(0x41, hash),
                        base58Check(0x00, hash),
                        base58Check(0x1e, hash),
                        segwit("bc", 0, hash),
                        segwit("ltc", 1, Hash.sha256(hash))));
    }

    @Provide
    Arbitrary<String> garbage() {
        return Arbitraries.oneOf(
                Arbitraries.strings().ofMaxLength(100),
                Arbitraries.strings().withChars(BASE58).ofMaxLength(100),
                Arbitraries.strings().withChars(BASE32).ofMaxLength(100).map(data -> "bc1" + data));
    }

    /** Of those whose addresses have a checksum. */
    private static Set<String> networksOf(String address) {
        return Stream.of("tron", "bitcoin", "litecoin", "dogecoin")
                .filter(network -> ForeignAddresses.fits(network, address))
                .collect(Collectors.toSet());
    }

    private static String base58Check(int version, byte[] hash) {
        byte[] payload = ByteBuffer.allocate(1 + hash.length)
                .put((byte) version)
                .put(hash)
                .array();
        return base58(ByteBuffer.allocate(payload.length + 4)
                .put(payload)
                .put(Hash.sha256(Hash.sha256(payload)), 0, 4)
                .array());
    }

    private static String base58(byte[] bytes) {
        var backwards = new StringBuilder();
        byte[] rest = bytes.clone();
        while (!Arrays.equals(rest, new byte[rest.length])) {
            int remainder = 0;
            for (int i = 0; i < rest.length; i++) {
                int value = remainder * 256 + Byte.toUnsignedInt(rest[i]);
                rest[i] = (byte) (value / 58);
                remainder = value % 58;
            }
            backwards.append(BASE58.charAt(remainder));
        }
        for (int i = 0; i < bytes.length && bytes[i] == 0; i++) backwards.append('1');
        return backwards.reverse().toString();
    }

    private static String segwit(String prefix, int version, byte[] program) {
        return bech32(prefix, version, groupsOfFive(program), version == 0 ? BECH32 : BECH32M);
    }

    private static List<Integer> groupsOfFive(byte[] bytes) {
        var bits = new StringBuilder();
        for (byte each : bytes) bits.append(Integer.toBinaryString(0x100 | Byte.toUnsignedInt(each)), 1, 9);
        while (bits.length() % 5 != 0) bits.append('0');
        var groups = new ArrayList<Integer>();
        for (int i = 0; i < bits.length(); i += 5) groups.add(Integer.parseInt(bits, i, i + 5, 2));
        return groups;
    }

    private static String bech32(String prefix, int version, List<Integer> groups, int constant) {
        var terms = new ArrayList<>(List.of(1));
        prefix.chars().forEach(letter -> terms.add(letter / 32));
        terms.add(0);
        prefix.chars().forEach(letter -> terms.add(letter % 32));
        terms.add(version);
        terms.addAll(groups);
        int[] rest = Arrays.copyOf(terms.stream().mapToInt(term -> term).toArray(), terms.size() + GENERATOR.length);
        for (int i = 0; i < terms.size(); i++) {
            for (int j = 0; j < GENERATOR.length; j++) rest[i + 1 + j] ^= times(rest[i], GENERATOR[j]);
        }
        var address = new StringBuilder(prefix).append('1').append(BASE32.charAt(version));
        groups.forEach(group -> address.append(BASE32.charAt(group)));
        for (int j = 0; j < GENERATOR.length; j++)
            address.append(BASE32.charAt(rest[terms.size() + j] ^ ((constant >> (25 - 5 * j)) & 31)));
        return address.toString();
    }

    /** In GF(32), modulo x^5 + x^3 + 1. */
    private static int times(int left, int right) {
        int product = 0;
        for (int bit = 4; bit >= 0; bit--) {
            product <<= 1;
            if (product >= 32) product ^= 0b101001;
            if (((right >> bit) & 1) == 1) product ^= left;
        }
        return product;
    }
}
