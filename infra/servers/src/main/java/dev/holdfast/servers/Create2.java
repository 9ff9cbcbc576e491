package dev.holdfast.servers;

import org.web3j.crypto.Hash;

/** Contract addresses that are known before deployment, and the same on every chain. */
public final class Create2 {
    /** The standard deployer, whose calldata is a salt followed by init code. */
    public static final String DEPLOYER = "0x4e59b44847b379578588920cA78FbF26c0B4956C";

    static final String ZERO_SALT = "0x" + "0".repeat(64);

    private Create2() {}

    /** Where the standard deployer puts {@code initCode}, with salt zero. */
    public static String address(String initCode) {
        return address(DEPLOYER, ZERO_SALT, initCode);
    }

    public static String address(String creator, String salt, String initCode) {
        String codeHash = Hash.sha3(initCode);
        return Abi.address(Hash.sha3("0xff" + creator.substring(2) + salt.substring(2) + codeHash.substring(2)));
    }
}
