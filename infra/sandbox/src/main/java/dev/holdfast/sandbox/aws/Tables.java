package dev.holdfast.sandbox.aws;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.Reply;
import dev.holdfast.sandbox.support.SandboxException;
import dev.holdfast.sandbox.template.Account;
import dev.holdfast.sandbox.template.Resource;
import dev.holdfast.sandbox.template.Stack;
import java.net.URI;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The stack's DynamoDB tables, on dynalite. */
public final class Tables implements Service {
    static final String TARGET = "DynamoDB_20120810";
    private static final List<String> CREATE_PROPERTIES = List.of(
            "AttributeDefinitions",
            "KeySchema",
            "BillingMode",
            "ProvisionedThroughput",
            "GlobalSecondaryIndexes",
            "LocalSecondaryIndexes");
    private static final int MAX_ACTIVE_CHECKS = 500;

    private final Upstream dynalite;
    private final Map<String, String> names = new LinkedHashMap<>();
    private final Map<String, TableStream> streams = new HashMap<>();
    private final Map<String, String> partitionKeys = new HashMap<>();
    private final WriteCapture capture;

    /** Creates the tables that dynalite does not have yet. */
    public Tables(Stack stack, URI dynaliteUrl) throws InterruptedException {
        dynalite = new Upstream(dynaliteUrl, TARGET);
        capture = new WriteCapture(dynalite, streams);
        List<String> existing =
                Json.texts(dynalite.call("ListTables", Json.object()).path("TableNames"));
        for (Resource table : stack.resources(Resource.TABLE)) {
            if (!existing.contains(table.name())) create(table);
            names.put(table.id(), table.name());
            partitionKeys.put(
                    table.name(),
                    table.properties().at("/KeySchema/0/AttributeName").asText());
            if (table.properties().has("StreamSpecification"))
                streams.put(table.name(), new TableStream(table, dynalite));
        }
    }

    private void create(Resource table) throws InterruptedException {
        ObjectNode name = Json.object().put("TableName", table.name());
        ObjectNode request = ((ObjectNode) table.properties()).deepCopy().retain(CREATE_PROPERTIES);
        dynalite.call("CreateTable", request.setAll(name));
        for (int i = 0; i < MAX_ACTIVE_CHECKS; i++) {
            if (dynalite.call("DescribeTable", name)
                    .at("/Table/TableStatus")
                    .asText()
                    .equals("ACTIVE")) return;
            Thread.sleep(10);
        }
        throw new SandboxException("The table " + table.name() + " did not become active.");
    }

    /** Table names by logical id. */
    public Map<String, String> names() {
        return Collections.unmodifiableMap(names);
    }

    public TableStream stream(String arn) {
        return streams.values().stream()
                .filter(stream -> stream.arn().equals(arn))
                .findFirst()
                .orElseThrow(() -> new SandboxException("No table in the template has the stream " + arn + "."));
    }

    @Override
    public String action(String operation) {
        return "dynamodb:" + operation;
    }

    @Override
    public List<String> resources(JsonNode request) {
        if (request.has("RequestItems")) {
            return request.path("RequestItems")
                    .propertyStream()
                    .map(table -> arn(table.getKey()))
                    .toList();
        }
        String index =
                request.has("IndexName") ? "/index/" + request.path("IndexName").asText() : "";
        return List.of(arn(request.path("TableName").asText("*")) + index);
    }

    @Override
    public List<String> leadingKeys(JsonNode request) {
        return LeadingKeys.of(request, partitionKeys);
    }

    private static String arn(String table) {
        return Account.arn("dynamodb", "table/" + table);
    }

    @Override
    public Reply answer(String operation, JsonNode request, byte[] body) {
        return capture.forward(operation, request, body);
    }
}
