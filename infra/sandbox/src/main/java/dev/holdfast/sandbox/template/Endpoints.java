package dev.holdfast.sandbox.template;

/**
 * Where the sandbox listens, as {@code host:port}.
 *
 * @param gateway the HTTP and WebSocket APIs
 * @param aws DynamoDB, SQS and Secrets Manager
 */
public record Endpoints(String gateway, String aws) {
    public String apiUrl() {
        return "http://" + gateway;
    }

    public String webSocketUrl() {
        return "ws://" + gateway;
    }

    public String awsUrl() {
        return "http://" + aws;
    }
}
