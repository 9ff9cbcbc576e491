package dev.holdfast.sandbox.aws;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.Reply;

/** An error in the form that the AWS SDKs turn into a typed exception. */
public final class AwsError {
    public static final String CONTENT_TYPE = "application/x-amz-json-1.0";

    private AwsError() {}

    public static Reply of(int status, String type, String message) {
        ObjectNode body = Json.object().put("__type", type).put("message", message);
        return Reply.of(status, CONTENT_TYPE, Json.bytes(body)).with("x-amzn-errortype", type);
    }
}
