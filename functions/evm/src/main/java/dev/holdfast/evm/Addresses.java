package dev.holdfast.evm;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.TxHash;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.web3j.crypto.Hash;

/** Addresses and transaction hashes as people type and read them. */
public final class Addresses {
    private static final Pattern ADDRESS = Pattern.compile("0[xX]([0-9a-fA-F]{40})");
    private static final Pattern HASH = Pattern.compile("(?:0[xX])?([0-9a-fA-F]{64})");

    private Addresses() {}

    /** Digits in one case carry no checksum; in mixed case they must pass EIP-55. */
    public static Address parse(String text, String field) {
        Matcher shape = ADDRESS.matcher(Pasted.trim(text));
        if (!shape.matches())
            throw Refusal.badInput("invalid_address", field, field + " must be 0x followed by 40 hex digits");
        String digits = shape.group(1);
        var address = new Address("0x" + digits);
        boolean oneCase =
                digits.equals(digits.toLowerCase(Locale.ROOT)) || digits.equals(digits.toUpperCase(Locale.ROOT));
        if (!oneCase && !checksummed(address).endsWith(digits))
            throw Refusal.badInput("bad_checksum", field, field + " fails its EIP-55 checksum; look for a typo");
        return address;
    }

    public static String checksummed(Address address) {
        if (!address.isEvm()) return address.value();
        // web3j's Keys would do this, but loading it registers all of BouncyCastle, which costs a cold start dearly.
        String digits = address.value().substring(2);
        String hash = Hash.sha3String(digits).substring(2);
        var mixed = new StringBuilder("0x");
        for (int i = 0; i < digits.length(); i++)
            mixed.append(hash.charAt(i) >= '8' ? Character.toUpperCase(digits.charAt(i)) : digits.charAt(i));
        return mixed.toString();
    }

    public static TxHash parseHash(String text, String field) {
        Matcher shape = HASH.matcher(Pasted.trim(text));
        if (!shape.matches())
            throw Refusal.badInput("invalid_hash", field, field + " must be 0x followed by 64 hex digits");
        return new TxHash("0x" + shape.group(1));
    }
}
