package dev.holdfast.servers;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Request Network's published contracts, at the addresses that they have on the real chains. */
public final class RequestContracts {
    public static final String BATCH = "0x3cF63891928B8CeebB81C95426600a18cd59C03f";

    private static final String FACTORIES = "@requestnetwork/smart-contracts/types/factories/src/contracts/";
    private static final Pattern BYTECODE = Pattern.compile("_bytecode = \"(0x[0-9a-f]++)\"");

    private RequestContracts() {}

    public static String proxy(DevChain.Preset preset) {
        return switch (preset) {
            case BSC -> "0x0DfbEe143b42B41eFC5A6F87bFD1fFC78c2f0aC9";
            case ETHEREUM -> "0x370DE27fdb7D1Ff1e1BaA7D11c5820a324Cf623C";
        };
    }

    /** The proxy comes last, so a chain that has it needs nothing more. The batch contract's own fee is zero. */
    public static void ensure(DevChain chain) {
        String proxy = proxy(chain.preset());
        if (chain.hasCode(proxy)) return;
        String none = Abi.ZERO_ADDRESS;
        String batch = initCode("BatchConversionPayments") + Abi.encode(proxy, none, none, none, none, BATCH);
        // Calling the creation code where the contract is to live leaves the constructor's storage there.
        chain.rpc("anvil_setCode", BATCH, batch);
        chain.arrange(BATCH, "0x");
        install(chain, BATCH, batch);
        install(chain, proxy, initCode("ERC20FeeProxy"));
    }

    private static void install(DevChain chain, String address, String initCode) {
        String runtime =
                chain.rpc("eth_call", Map.of("data", initCode), "latest").asText();
        chain.setCode(address, new Artifact(initCode, runtime));
    }

    private static String initCode(String contract) {
        Path factory = NodeTools.file(FACTORIES + contract + "__factory.js");
        try {
            Matcher code = BYTECODE.matcher(Files.readString(factory));
            if (!code.find()) throw new IllegalStateException(factory + " holds no bytecode");
            return code.group(1);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
