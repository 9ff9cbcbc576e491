package dev.holdfast.servers;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.List;
import org.web3j.crypto.Hash;
import org.web3j.utils.Numeric;

/**
 * A real Safe 1.4.1 that needs two of its three owners, anvil's accounts 6, 7 and 8. Its contracts come from Safe's npm
 * package and go through the standard CREATE2 deployer, so they are not at the addresses that Safe itself publishes.
 */
public final class DevSafe {
    /** In ascending order, which is the order that a Safe wants signatures in. */
    private static final List<String> OWNERS = List.of(
            "0x14dC79964da2C08b23698B3D3cc7Ca32193d9955",
            "0x23618e81E3f5cdF7f54C3d65f7FBc0aBf5B21E8f",
            "0x976EA74026E726554dB657fA54763abd0C3a0aa9");

    private static final int THRESHOLD = 2;
    private static final int SALT_NONCE = 0;
    private static final int CALL = 0;
    private static final int DELEGATE_CALL = 1;

    /** Added to {@code v}, it tells a Safe that the hash was signed with the EIP-191 prefix. */
    private static final int PREFIXED_SIGNATURE = 4;

    private static final String TRANSACTION = "address,uint256,bytes,uint8,uint256,uint256,uint256,address,address";
    private static final String SINGLETON = bytecode("", "Safe");
    private static final String PROXY = bytecode("proxies/", "SafeProxy");
    private static final String FACTORY = bytecode("proxies/", "SafeProxyFactory");
    private static final String HANDLER = bytecode("handler/", "CompatibilityFallbackHandler");
    private static final String MULTI_SEND = bytecode("libraries/", "MultiSendCallOnly");

    private final DevChain chain;

    private DevSafe(DevChain chain) {
        this.chain = chain;
    }

    /** Where the Safe is, or will be, on any chain. */
    public static String address() {
        String salt = Hash.sha3(Abi.encode(Hash.sha3(setup()), SALT_NONCE));
        return Create2.address(Create2.address(FACTORY), salt, PROXY + Abi.encode(Create2.address(SINGLETON)));
    }

    /** Deploys the Safe unless it is already there. Its Teller is {@code chain.deployTeller(DevSafe.address())}. */
    public static DevSafe deploy(DevChain chain) {
        if (!chain.hasCode(address())) {
            chain.deployOnce(HANDLER);
            chain.deployOnce(MULTI_SEND);
            String singleton = chain.deployOnce(SINGLETON);
            chain.arrange(
                    chain.deployOnce(FACTORY),
                    Abi.call("createProxyWithNonce(address,bytes,uint256)", singleton, Abi.bytes(setup()), SALT_NONCE));
        }
        return new DevSafe(chain);
    }

    /** Runs the calls as one Safe transaction and returns its hash on the chain. Throws if any of them reverts. */
    public synchronized String execute(List<Call> calls) {
        if (calls.isEmpty()) throw new IllegalArgumentException("A Safe transaction needs at least one call");
        Call call = calls.size() == 1 ? calls.get(0) : multiSend(calls);
        int operation = calls.size() == 1 ? CALL : DELEGATE_CALL;

        BigInteger nonce = Numeric.toBigInt(chain.call(address(), Abi.call("nonce()")));
        String hash = chain.call(
                address(), Abi.call("getTransactionHash(" + TRANSACTION + ",uint256)", fields(call, operation, nonce)));
        String execute = Abi.call("execTransaction(" + TRANSACTION + ",bytes)", fields(call, operation, sign(hash)));
        return chain.send(OWNERS.get(0), address(), execute, "0x0");
    }

    /** What ERC-1271's {@code isValidSignature} accepts, on this chain only, for the EIP-191 hash of the message. */
    public String signMessage(String message) {
        String prefixed = "\u0019Ethereum Signed Message:\n" + message.getBytes(UTF_8).length + message;
        byte[] digest = Hash.sha3(prefixed.getBytes(UTF_8));
        return Numeric.toHexString(sign(chain.call(address(), Abi.call("getMessageHash(bytes)", (Object) digest))));
    }

    private byte[] sign(String hash) {
        var signatures = ByteBuffer.allocate(65 * THRESHOLD);
        for (String owner : OWNERS.subList(0, THRESHOLD)) {
            byte[] signature = Abi.bytes(chain.rpc("personal_sign", hash, owner).asText());
            signatures.put(signature, 0, 64).put((byte) (signature[64] + PREFIXED_SIGNATURE));
        }
        return signatures.array();
    }

    /** With no gas settings and no refund, a failing call reverts the whole transaction. */
    private static Object[] fields(Call call, int operation, Object last) {
        BigInteger value = Numeric.toBigInt(call.valueHex());
        String nobody = Abi.ZERO_ADDRESS;
        return new Object[] {call.to(), value, Abi.bytes(call.data()), operation, 0, 0, 0, nobody, nobody, last};
    }

    private static Call multiSend(List<Call> calls) {
        var packed = new StringBuilder();
        for (Call call : calls) {
            packed.append("%02x".formatted(CALL))
                    .append(Numeric.cleanHexPrefix(call.to()))
                    .append(Abi.encode(Numeric.toBigInt(call.valueHex()), Abi.bytes(call.data()).length))
                    .append(Numeric.cleanHexPrefix(call.data()));
        }
        String data = Abi.call("multiSend(bytes)", (Object) Abi.bytes(packed.toString()));
        return new Call(Create2.address(MULTI_SEND), data, "0x0");
    }

    private static String setup() {
        String signature = "setup(address[],uint256,address,bytes,address,address,uint256,address)";
        String nobody = Abi.ZERO_ADDRESS;
        return Abi.call(signature, OWNERS, THRESHOLD, nobody, new byte[0], Create2.address(HANDLER), nobody, 0, nobody);
    }

    private static String bytecode(String directory, String contract) {
        String artifacts = "@safe-global/safe-contracts/build/artifacts/contracts/";
        return Artifact.installed(artifacts + directory + contract + ".sol/" + contract + ".json")
                .bytecode();
    }

    /** One call that the Safe makes. */
    public record Call(String to, String data, String valueHex) {}
}
