package dev.holdfast.providers.rails;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.web3j.crypto.Hash;

/** Catches a mistyped address on the networks whose format we know. On the others, SHKeeper's backend is the judge. */
final class ForeignAddresses {
    private static final String BASE58 = "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz";
    private static final String BECH32 = "qpzry9x8gf2tvdw0s3jn54khce6mua7l";
    private static final int[] BECH32_GENERATOR = {0x3b6a57b2, 0x26508e6d, 0x1ea119fa, 0x3d4233dd, 0x2a1462b3};
    private static final int BECH32M_CHECKSUM = 0x2bc830a3;
    /** Token contracts, where a payout would be lost. */
    private static final Set<String> TOKENS = Set.of(
            "TR7NHqjeKQxGTCi8q8ZY4pL8otSzgjLj6t",
            "EPjFWdd5AufqSSqeM2qN1xzybapC8G4wEGGkZwyTDt1v",
            "Es9vMFrzaCERmJfrF4H2FYD4KCoNkY11McCe8BenwNYB");

    private ForeignAddresses() {}

    static boolean fits(String network, String address) {
        if (TOKENS.contains(address)) return false;
        return switch (network) {
            case "tron" -> isBase58Check(address, 0x41);
            case "solana" -> base58(address).length == 32;
            case "bitcoin" -> isBase58Check(address, 0x00, 0x05) || isSegwit("bc", address);
            case "litecoin" -> isBase58Check(address, 0x30, 0x32, 0x05) || isSegwit("ltc", address);
            case "dogecoin" -> isBase58Check(address, 0x1e, 0x16);
            default -> true;
        };
    }

    private static boolean isBase58Check(String address, int... versions) {
        byte[] bytes = base58(address);
        if (bytes.length != 25 || IntStream.of(versions).noneMatch(version -> version == Byte.toUnsignedInt(bytes[0])))
            return false;
        byte[] checksum = Hash.sha256(Hash.sha256(Arrays.copyOf(bytes, 21)));
        return Arrays.equals(checksum, 0, 4, bytes, 21, 25);
    }

    /** Empty if the text is not Base58. */
    private static byte[] base58(String text) {
        BigInteger number = BigInteger.ZERO;
        for (int i = 0; i < text.length(); i++) {
            int digit = BASE58.indexOf(text.charAt(i));
            if (digit < 0) return new byte[0];
            number = number.multiply(BigInteger.valueOf(BASE58.length())).add(BigInteger.valueOf(digit));
        }
        int leadingZeros = text.length() - text.replaceFirst("^1+", "").length();
        int length = (number.bitLength() + 7) / 8;
        byte[] signed = number.toByteArray();
        byte[] bytes = new byte[leadingZeros + length];
        System.arraycopy(signed, signed.length - length, bytes, leadingZeros, length);
        return bytes;
    }

    /** BIP-173 for witness version 0, BIP-350 for later ones. */
    private static boolean isSegwit(String prefix, String address) {
        String lower = address.toLowerCase(Locale.ROOT);
        boolean oneCase = address.equals(lower) || address.equals(address.toUpperCase(Locale.ROOT));
        if (!oneCase || !lower.matches(prefix + "1[" + BECH32 + "]{11,71}")) return false;
        int[] data = lower.substring(prefix.length() + 1)
                .chars()
                .map(BECH32::indexOf)
                .toArray();
        IntStream expandedPrefix = IntStream.concat(
                IntStream.concat(prefix.chars().map(c -> c >> 5), IntStream.of(0)),
                prefix.chars().map(c -> c & 31));
        int checksum = 1;
        for (int value : IntStream.concat(expandedPrefix, IntStream.of(data)).toArray()) {
            int top = checksum >>> 25;
            checksum = ((checksum & 0x1ffffff) << 5) ^ value;
            for (int bit = 0; bit < BECH32_GENERATOR.length; bit++) {
                if (((top >>> bit) & 1) == 1) checksum ^= BECH32_GENERATOR[bit];
            }
        }
        return checksum == (data[0] == 0 ? 1 : BECH32M_CHECKSUM) && holdsWitnessProgram(data);
    }

    /** The groups of five bits are a version, whole bytes padded with under five zero bits, and six of checksum. */
    private static boolean holdsWitnessProgram(int[] groups) {
        int version = groups[0];
        int last = groups.length - 7;
        int bytes = last * 5 / 8;
        int padding = last * 5 % 8;
        if (padding >= 5 || groups[last] % (1 << padding) != 0) return false;
        return version == 0 ? bytes == 20 || bytes == 32 : version <= 16 && bytes >= 2 && bytes <= 40;
    }
}
