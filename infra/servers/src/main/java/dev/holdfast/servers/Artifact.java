package dev.holdfast.servers;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** A compiled contract: the code that creates it, and the code that it leaves at its address. */
public record Artifact(String bytecode, String deployedBytecode) {
    /** The Teller, or a contract from infra/contracts/src/test/solidity. */
    public static Artifact named(String contract) {
        try (InputStream json = Artifact.class.getResourceAsStream(contract + ".json")) {
            if (json == null) throw new IllegalArgumentException("No compiled contract is named " + contract);
            return of(JsonRpc.JSON.readTree(json));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A Hardhat artifact that an npm package ships, by its path under node_modules. */
    public static Artifact installed(String path) {
        try {
            return of(JsonRpc.JSON.readTree(NodeTools.file(path).toFile()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public String initCode(Object... constructorArguments) {
        return bytecode + Abi.encode(constructorArguments);
    }

    private static Artifact of(JsonNode json) {
        return new Artifact(
                json.required("bytecode").asText(),
                json.required("deployedBytecode").asText());
    }
}
