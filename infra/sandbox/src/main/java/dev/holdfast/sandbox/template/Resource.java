package dev.holdfast.sandbox.template;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A resource with every intrinsic function in its properties resolved.
 *
 * @param id the logical id
 * @param name the physical name
 * @param ref what {@code !Ref} gives
 */
public record Resource(String id, String name, String ref, String arn, JsonNode properties) {
    public static final String FUNCTION = "AWS::Serverless::Function";
    public static final String HTTP_API = "AWS::Serverless::HttpApi";
    public static final String TABLE = "AWS::DynamoDB::Table";
    public static final String QUEUE = "AWS::SQS::Queue";
    public static final String SECRET = "AWS::SecretsManager::Secret";
    public static final String API = "AWS::ApiGatewayV2::Api";
    public static final String ROUTE = "AWS::ApiGatewayV2::Route";
    public static final String INTEGRATION = "AWS::ApiGatewayV2::Integration";
    public static final String STAGE = "AWS::ApiGatewayV2::Stage";

    public JsonNode property(String name) {
        return properties.path(name);
    }

    /** The properties of this function's events of one type, by event name. */
    public Map<String, JsonNode> events(String type) {
        var events = new LinkedHashMap<String, JsonNode>();
        property("Events").forEachEntry((name, event) -> {
            if (event.path("Type").asText().equals(type)) events.put(name, event.path("Properties"));
        });
        return events;
    }

    public String streamArn() {
        return streamArn(arn);
    }

    static String streamArn(String tableArn) {
        return tableArn + "/stream/sandbox";
    }
}
