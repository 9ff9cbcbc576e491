package dev.holdfast.sandbox.aws;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.support.Reply;
import java.util.List;

/** An AWS service as the front sees it. */
interface Service {
    /** The IAM action that an operation needs. */
    String action(String operation);

    /** The ARNs that a request touches. */
    List<String> resources(JsonNode request);

    /** The partition keys that a request names, for {@code dynamodb:LeadingKeys}. */
    default List<String> leadingKeys(JsonNode request) {
        return List.of();
    }

    Reply answer(String operation, JsonNode request, byte[] body);

    default Reply deny(String reason) {
        return AwsError.of(400, "AccessDeniedException", reason);
    }
}
