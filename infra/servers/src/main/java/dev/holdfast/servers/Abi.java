package dev.holdfast.servers;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.web3j.abi.FunctionEncoder;
import org.web3j.abi.datatypes.Address;
import org.web3j.abi.datatypes.Bool;
import org.web3j.abi.datatypes.DynamicArray;
import org.web3j.abi.datatypes.DynamicBytes;
import org.web3j.abi.datatypes.DynamicStruct;
import org.web3j.abi.datatypes.StaticStruct;
import org.web3j.abi.datatypes.Type;
import org.web3j.abi.datatypes.Utf8String;
import org.web3j.abi.datatypes.generated.Bytes32;
import org.web3j.abi.datatypes.generated.Int256;
import org.web3j.abi.datatypes.generated.Uint256;
import org.web3j.crypto.Hash;
import org.web3j.utils.Numeric;

/**
 * Calldata from plain Java values, for tests and set-up. It shares nothing with the service's encoder, so that each
 * checks the other.
 *
 * <p>A whole number is any integer type, a Boolean a {@code bool} and a {@code byte[]} is {@code bytes}. A String is
 * an {@code address} or a {@code bytes32} if it is hex of that length, and otherwise a {@code string}. A List is an
 * array, whose elements may be Lists that stand for structs of fixed size.
 */
public final class Abi {
    public static final String ZERO_ADDRESS = "0x" + "0".repeat(40);

    private static final Pattern ADDRESS = Pattern.compile("0x\\p{XDigit}{40}");
    private static final Pattern WORD = Pattern.compile("0x\\p{XDigit}{64}");
    private static final int WORD_DIGITS = 64;

    private Abi() {}

    /** A struct with at least one field of dynamic size. */
    public record Struct(List<Object> fields) {
        public static Struct of(Object... fields) {
            return new Struct(List.of(fields));
        }
    }

    /** For example {@code call("mint(address,uint256)", holder, units)}. */
    public static String call(String signature, Object... arguments) {
        return topic(signature).substring(0, 10) + encode(arguments);
    }

    /** Arguments alone, without {@code 0x}, ready to follow a selector or a contract's bytecode. */
    @SuppressWarnings("rawtypes") // web3j's signature is raw.
    public static String encode(Object... arguments) {
        return FunctionEncoder.encodeConstructor(
                Arrays.stream(arguments).<Type>map(Abi::typed).toList());
    }

    /** The first topic of an event with this signature. */
    public static String topic(String signature) {
        return Hash.sha3String(signature);
    }

    /** Return data or a log's data, cut into unsigned words. */
    public static List<BigInteger> words(String hex) {
        String digits = Numeric.cleanHexPrefix(hex);
        return IntStream.range(0, digits.length() / WORD_DIGITS)
                .mapToObj(i -> new BigInteger(digits.substring(i * WORD_DIGITS, (i + 1) * WORD_DIGITS), 16))
                .toList();
    }

    public static byte[] bytes(String hex) {
        return Numeric.hexStringToByteArray(hex);
    }

    /** The address in the last 20 bytes of {@code hex}, with its EIP-55 checksum. */
    public static String address(String hex) {
        String digits = hex.substring(hex.length() - 40).toLowerCase(Locale.ROOT);
        String hash = Numeric.cleanHexPrefix(Hash.sha3String(digits));
        var address = new StringBuilder("0x");
        for (int i = 0; i < digits.length(); i++) {
            address.append(hash.charAt(i) >= '8' ? Character.toUpperCase(digits.charAt(i)) : digits.charAt(i));
        }
        return address.toString();
    }

    private static Type<?> typed(Object value) {
        if (value instanceof Boolean flag) return new Bool(flag);
        if (value instanceof byte[] bytes) return new DynamicBytes(bytes);
        if (value instanceof Struct struct) return dynamic(struct);
        if (value instanceof List<?> elements) return array(elements);
        if (value instanceof Number) {
            var number = new BigInteger(value.toString());
            return number.signum() < 0 ? new Int256(number) : new Uint256(number);
        }
        if (value instanceof String text) {
            if (ADDRESS.matcher(text).matches()) return new Address(text);
            return WORD.matcher(text).matches() ? new Bytes32(bytes(text)) : new Utf8String(text);
        }
        throw new IllegalArgumentException("No ABI type for " + value.getClass());
    }

    @SuppressWarnings("rawtypes") // web3j's signature is raw.
    private static Type<?> dynamic(Struct struct) {
        return new DynamicStruct(struct.fields().stream().<Type>map(Abi::typed).toList());
    }

    @SuppressWarnings({"rawtypes", "unchecked"}) // The element type is known only at run time.
    private static Type<?> array(List<?> elements) {
        List<Type> typed = elements.stream()
                .<Type>map(element -> element instanceof List<?> fields
                        ? new StaticStruct(fields.stream().<Type>map(Abi::typed).toList())
                        : typed(element))
                .toList();
        return new DynamicArray(typed.isEmpty() ? Uint256.class : typed.get(0).getClass(), typed);
    }
}
