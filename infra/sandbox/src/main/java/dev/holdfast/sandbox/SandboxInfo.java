package dev.holdfast.sandbox;

import dev.holdfast.sandbox.support.AtomicFiles;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.SandboxException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/**
 * The content of {@code sandbox.json}.
 *
 * @param tables table names by logical id
 * @param chains by network name
 */
public record SandboxInfo(
        String apiUrl,
        String wsUrl,
        String jwtSecret,
        String dynamoUrl,
        String region,
        Map<String, String> tables,
        Map<String, ChainInfo> chains,
        ShkeeperInfo shkeeper,
        RequestNetworkInfo requestNetwork) {
    static final String FILE = "sandbox.json";

    public record ChainInfo(String rpcUrl, long chainId, String escrow, String teller, Map<String, TokenInfo> tokens) {}

    public record TokenInfo(String address, int decimals) {}

    public record ShkeeperInfo(String url, String apiKey, String username, String password) {}

    public record RequestNetworkInfo(String url, String apiKey, String clientId, String webhookSecret) {}

    /** Of the sandbox that runs on a data directory. */
    public static SandboxInfo read(Path directory) {
        try {
            return Json.MAPPER.readValue(directory.resolve(FILE).toFile(), SandboxInfo.class);
        } catch (IOException e) {
            throw new SandboxException(
                    "No sandbox is running on " + directory + ". Start one with ./holdfast sandbox --data DIR.", e);
        }
    }

    /** The AWS variables of an operator, whose calls the sandbox allows whatever they are. */
    public Map<String, String> operatorVariables() {
        return Map.of(
                "AWS_REGION", region,
                "AWS_ACCESS_KEY_ID", "operator",
                "AWS_SECRET_ACCESS_KEY", "operator",
                "AWS_ENDPOINT_URL_DYNAMODB", dynamoUrl,
                "AWS_ENDPOINT_URL_SQS", dynamoUrl,
                "AWS_ENDPOINT_URL_SECRETS_MANAGER", dynamoUrl);
    }

    void write(Path directory) {
        AtomicFiles.write(directory.resolve(FILE), Json.MAPPER.valueToTree(this).toPrettyString() + "\n");
    }
}
