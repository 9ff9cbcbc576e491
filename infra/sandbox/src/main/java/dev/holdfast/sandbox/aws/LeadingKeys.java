package dev.holdfast.sandbox.aws;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Finds the partition keys in a DynamoDB request. A scan names none. */
final class LeadingKeys {
    private static final Pattern EQUALITY = Pattern.compile("(#?\\w+)\\s*=\\s*(:\\w+)");

    private LeadingKeys() {}

    /** {@code partitionKeys} gives the key attribute's name by table. */
    static List<String> of(JsonNode request, Map<String, String> partitionKeys) {
        List<JsonNode> values = new ArrayList<>();
        String attribute = partitionKeys.getOrDefault(request.path("TableName").asText(), "");
        values.add(request.path("Item").path(attribute));
        values.add(request.path("Key").path(attribute));
        EQUALITY.matcher(request.path("KeyConditionExpression").asText())
                .results()
                .filter(match -> request.path("ExpressionAttributeNames")
                        .path(match.group(1))
                        .asText(match.group(1))
                        .equals(attribute))
                .forEach(match ->
                        values.add(request.path("ExpressionAttributeValues").path(match.group(2))));
        request.path("RequestItems").forEachEntry((table, batch) -> {
            String key = partitionKeys.getOrDefault(table, "");
            batch.path("Keys").forEach(read -> values.add(read.path(key)));
            batch.forEach(write -> {
                values.add(write.at("/PutRequest/Item").path(key));
                values.add(write.at("/DeleteRequest/Key").path(key));
            });
        });
        return values.stream()
                .flatMap(JsonNode::valueStream)
                .map(JsonNode::asText)
                .toList();
    }
}
