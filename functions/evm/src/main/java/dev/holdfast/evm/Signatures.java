package dev.holdfast.evm;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.evm.NodeFault.Kind;
import java.security.SignatureException;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.web3j.abi.datatypes.DynamicBytes;
import org.web3j.abi.datatypes.generated.Bytes32;
import org.web3j.crypto.Hash;
import org.web3j.crypto.Sign;
import org.web3j.utils.Numeric;

/** Signatures over a text, as {@code personal_sign} makes them. */
public final class Signatures {
    private static final Pattern SHAPE = Pattern.compile("(?:0[xX])?([0-9a-fA-F]{0,16384})");
    // The whole word counts: a contract that merely echoes its input also starts with these four bytes.
    private static final String ERC_1271_VALID = "0x1626ba7e" + "0".repeat(56);

    private Signatures() {}

    /** Whose key signed the message. Any well-formed signature gives some address, so this alone proves nothing. */
    public static Optional<Address> signer(String message, String signature) {
        return bytes(signature).flatMap(bytes -> signer(hash(message), bytes));
    }

    static boolean isSignedBy(Nodes nodes, Address account, String message, String signature) {
        byte[] hash = hash(message);
        // The key comes first, code or no code: an EIP-7702 account has code, and its key still controls it.
        return bytes(signature)
                .filter(bytes -> signer(hash, bytes).equals(Optional.of(account))
                        || nodes.ask(session -> contractAccepts(session, account, hash, bytes)))
                .isPresent();
    }

    private static byte[] hash(String message) {
        return Sign.getEthereumMessageHash(message.getBytes(UTF_8));
    }

    private static Optional<byte[]> bytes(String signature) {
        String text = Pasted.trim(signature);
        Matcher shape = SHAPE.matcher(text);
        if (text.isEmpty() || text.length() % 2 != 0 || !shape.matches()) return Optional.empty();
        return Optional.of(Numeric.hexStringToByteArray(shape.group(1)));
    }

    private static Optional<Address> signer(byte[] hash, byte[] signature) {
        if (signature.length != 65) return Optional.empty();
        // Ledger devices give the recovery id as 0 or 1.
        int v = signature[64] == 0 || signature[64] == 1 ? signature[64] + 27 : signature[64];
        if (v != 27 && v != 28) return Optional.empty();
        var parts = new Sign.SignatureData(
                (byte) v, Arrays.copyOfRange(signature, 0, 32), Arrays.copyOfRange(signature, 32, 64));
        try {
            byte[] keyHash = Hash.sha3(Numeric.toBytesPadded(Sign.signedMessageHashToKey(hash, parts), 64));
            return Optional.of(new Address(Numeric.toHexString(Arrays.copyOfRange(keyHash, 12, 32))));
        } catch (SignatureException | RuntimeException notOnTheCurve) {
            return Optional.empty();
        }
    }

    private static boolean contractAccepts(Session session, Address account, byte[] hash, byte[] signature) {
        try {
            return session.ask(Eth.view(
                    account,
                    Eth.LATEST,
                    words -> words.hex().startsWith(ERC_1271_VALID),
                    "isValidSignature(bytes32,bytes)",
                    new Bytes32(hash),
                    new DynamicBytes(signature)));
        } catch (NodeFault fault) {
            if (fault.kind() == Kind.REVERTED) return false;
            throw fault;
        }
    }
}
