package dev.holdfast.providers.requestnetwork;

import dev.holdfast.core.domain.chain.Address;
import java.math.BigInteger;
import java.util.List;

/** A value in the ABI's general head-and-tail encoding, which knows nothing of the calls that are read. */
record AbiValue(String hex, boolean dynamic) {
    static AbiValue number(BigInteger number) {
        return new AbiValue("%064x".formatted(number), false);
    }

    static AbiValue number(long number) {
        return number(BigInteger.valueOf(number));
    }

    static AbiValue address(Address address) {
        return number(new BigInteger(address.value().substring(2), 16));
    }

    static AbiValue bytes(String hex) {
        return new AbiValue(number(hex.length() / 2).hex + hex + "0".repeat(Math.floorMod(-hex.length(), 64)), true);
    }

    static AbiValue array(List<AbiValue> elements) {
        return new AbiValue(number(elements.size()).hex + tuple(elements.toArray(AbiValue[]::new)).hex, true);
    }

    static AbiValue tuple(AbiValue... members) {
        int headDigits = 0;
        for (AbiValue member : members) headDigits += member.dynamic ? 64 : member.hex.length();
        var head = new StringBuilder();
        var tail = new StringBuilder();
        for (AbiValue member : members) {
            head.append(member.dynamic ? number((headDigits + tail.length()) / 2).hex : member.hex);
            if (member.dynamic) tail.append(member.hex);
        }
        return new AbiValue(head.toString() + tail, !tail.isEmpty());
    }
}
