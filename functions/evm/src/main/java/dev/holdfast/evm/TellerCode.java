package dev.holdfast.evm;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.core.domain.chain.Address;
import java.math.BigInteger;
import java.util.List;
import org.web3j.crypto.ContractUtils;
import org.web3j.utils.Numeric;

/** The compiled Teller, and the addresses that follow from it without asking a chain. */
final class TellerCode {
    /** The keyless CREATE2 deployer, which has this address on every chain. */
    static final Address DEPLOYER = new Address("0x4e59b44847b379578588920cA78FbF26c0B4956C");

    private static final String SALT_ZERO = "0x" + "0".repeat(64);
    // EIP-1167 init code, on either side of the implementation's address.
    private static final String CLONE_START = "0x3d602d80600a3d3981f3363d3d373d3d3d363d73";
    private static final String CLONE_END = "5af43d82803e903d91602b57fd5bf3";
    private static final JsonNode ARTIFACT = Resources.json("Teller.json");

    private TellerCode() {}

    static Address addressFor(Address escrowWallet) {
        return create2(DEPLOYER, SALT_ZERO, initCode(escrowWallet));
    }

    static String deployerCalldata(Address escrowWallet) {
        return SALT_ZERO + initCode(escrowWallet).substring(2);
    }

    /** The first contract that the Teller creates, and a contract's nonces start at one. */
    static Address implementationOf(Address teller) {
        return new Address(ContractUtils.generateContractAddress(teller.value(), BigInteger.ONE));
    }

    static Address depositAddress(Address teller, String salt) {
        return create2(
                teller, salt, CLONE_START + implementationOf(teller).value().substring(2) + CLONE_END);
    }

    /** Whether {@code code} is the artifact's, with nothing but one of {@code immutables} in each blank. */
    static boolean matches(String code, List<Address> immutables) {
        var expected = new StringBuilder(hex("deployedBytecode"));
        if (code.length() != expected.length()) return false;
        for (JsonNode blank : ARTIFACT.required("immutableReferences")) {
            int start = 2 + 2 * blank.required("start").intValue();
            int end = start + 2 * blank.required("length").intValue();
            String filling = code.substring(start, end);
            if (Abi.addressIn("0x" + filling).filter(immutables::contains).isEmpty()) return false;
            expected.replace(start, end, filling);
        }
        return code.contentEquals(expected);
    }

    private static String initCode(Address escrowWallet) {
        return hex("bytecode") + Abi.addressWord(escrowWallet).substring(2);
    }

    private static String hex(String field) {
        return Numeric.prependHexPrefix(ARTIFACT.required(field).asText());
    }

    private static Address create2(Address factory, String salt, String initCode) {
        return new Address(ContractUtils.generateCreate2ContractAddress(
                factory.value(), Numeric.hexStringToByteArray(salt), Numeric.hexStringToByteArray(initCode)));
    }
}
