package dev.holdfast.sandbox.aws;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.SandboxException;
import dev.holdfast.sandbox.template.Resource;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** The stream of one table: it hands each change to every subscriber. */
public final class TableStream {
    private final Resource table;
    private final Upstream dynalite;
    private final List<String> keyNames;
    private final List<Consumer<Change>> subscribers = new CopyOnWriteArrayList<>();

    TableStream(Resource table, Upstream dynalite) {
        if (!table.property("StreamSpecification")
                .path("StreamViewType")
                .asText()
                .equals("KEYS_ONLY")) {
            throw new SandboxException(
                    "The sandbox supports only KEYS_ONLY streams, and " + table.id() + " has another kind.");
        }
        this.table = table;
        this.dynalite = dynalite;
        this.keyNames = table.property("KeySchema").findValuesAsText("AttributeName");
    }

    public String arn() {
        return table.streamArn();
    }

    /**
     * Subscribes, starting with an INSERT for every item already there. Streams and queues live in memory, so this is
     * how work that a stopped sandbox had in flight gets done. Call it before anything can write.
     */
    public void replayAndFollow(Consumer<Change> subscriber) {
        ObjectNode scan = Json.object().put("TableName", table.name());
        do {
            JsonNode page = dynalite.call("Scan", scan);
            page.path("Items").forEach(item -> subscriber.accept(new Change(Change.Kind.INSERT, keys(item))));
            scan.set("ExclusiveStartKey", page.get("LastEvaluatedKey"));
        } while (scan.hasNonNull("ExclusiveStartKey"));
        subscribers.add(subscriber);
    }

    void publish(Change change) {
        subscribers.forEach(subscriber -> subscriber.accept(change));
    }

    JsonNode keys(JsonNode item) {
        ObjectNode keys = Json.object();
        keyNames.stream().filter(item::has).forEach(name -> keys.set(name, item.get(name)));
        return keys;
    }

    JsonNode partition(JsonNode keys) {
        return keys.path(keyNames.get(0));
    }

    /** The item with these keys, or the missing node. Malformed keys are left for the write itself to refuse. */
    JsonNode read(JsonNode keys) {
        ObjectNode get = Json.object().put("TableName", table.name()).set("Key", keys);
        return Json.parse(dynalite.forward("GetItem", Json.bytes(get)).body()).path("Item");
    }
}
