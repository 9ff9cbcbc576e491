package dev.holdfast.evm;

import dev.holdfast.core.domain.chain.Address;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.web3j.abi.FunctionEncoder;
import org.web3j.abi.datatypes.DynamicArray;
import org.web3j.abi.datatypes.StaticStruct;
import org.web3j.abi.datatypes.Type;
import org.web3j.abi.datatypes.generated.Bytes32;
import org.web3j.crypto.Hash;
import org.web3j.utils.Numeric;

/** Calldata and log topics. {@link Words} reads what comes back. */
final class Abi {
    private static final Pattern ID = Pattern.compile("[0-9a-f]{24}");
    private static final String ID_PADDING = "0x" + "0".repeat(40);
    private static final String ADDRESS_PADDING = "0x" + "0".repeat(24);

    private Abi() {}

    /** The signature is spelt out because web3j cannot derive the type of an empty array of structs. */
    static String calldata(String signature, Type<?>... arguments) {
        return FunctionEncoder.encode(Hash.sha3String(signature).substring(0, 10), List.of(arguments));
    }

    static Type<?> address(Address address) {
        return new org.web3j.abi.datatypes.Address(address.value());
    }

    static Bytes32 id(String id) {
        return new Bytes32(Numeric.hexStringToByteArray(idWord(id)));
    }

    static Type<?> ids(List<String> ids) {
        return new DynamicArray<>(Bytes32.class, ids.stream().map(Abi::id).toList());
    }

    static Type<?> structs(Stream<StaticStruct> structs) {
        return new DynamicArray<>(StaticStruct.class, structs.toList());
    }

    /** A payment or instruction id, left-padded to 32 bytes. */
    static String idWord(String id) {
        String digits = id.toLowerCase(Locale.ROOT);
        if (!ID.matcher(digits).matches()) throw new IllegalArgumentException("An id has 24 hex digits, unlike " + id);
        return ID_PADDING + digits;
    }

    static Optional<String> idIn(String word) {
        return word.startsWith(ID_PADDING) ? Optional.of(word.substring(ID_PADDING.length())) : Optional.empty();
    }

    static String addressWord(Address address) {
        return ADDRESS_PADDING + address.value().substring(2);
    }

    static Optional<Address> addressIn(String word) {
        return word.startsWith(ADDRESS_PADDING)
                ? Optional.of(new Address("0x" + word.substring(ADDRESS_PADDING.length())))
                : Optional.empty();
    }
}
