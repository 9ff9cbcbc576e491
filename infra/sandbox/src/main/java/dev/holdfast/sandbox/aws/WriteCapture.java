package dev.holdfast.sandbox.aws;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.Reply;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** Forwards writes to dynalite, which has no streams, and works out the stream records that DynamoDB would make. */
final class WriteCapture {
    private static final int STRIPES = 256;

    private final Upstream dynalite;
    private final Map<String, TableStream> streams;
    // Held from a write until its record is published, so that the records of a partition are in write order.
    private final List<ReentrantLock> locks =
            Stream.generate(ReentrantLock::new).limit(STRIPES).toList();

    WriteCapture(Upstream dynalite, Map<String, TableStream> streams) {
        this.dynalite = dynalite;
        this.streams = streams;
    }

    Reply forward(String operation, JsonNode request, byte[] body) {
        List<Target> targets = targets(operation, request);
        if (targets.isEmpty()) return dynalite.forward(operation, body);
        // Taken in a fixed order, so that two batches cannot wait for each other.
        List<ReentrantLock> held = targets.stream()
                .map(Target::stripe)
                .distinct()
                .sorted()
                .map(locks::get)
                .toList();
        held.forEach(ReentrantLock::lock);
        try {
            boolean plainPut = operation.equals("PutItem") && !request.has("ReturnValues");
            return plainPut ? put(targets.get(0), (ObjectNode) request) : compare(targets, operation, body);
        } finally {
            held.forEach(ReentrantLock::unlock);
        }
    }

    /** The usual write takes one round trip: dynalite is asked to return what the put replaced. */
    private Reply put(Target target, ObjectNode request) {
        Reply reply = dynalite.forward("PutItem", Json.bytes(request.put("ReturnValues", "ALL_OLD")));
        if (!reply.ok()) return reply;
        ObjectNode answer = (ObjectNode) Json.parse(reply.body());
        target.publish(answer.path("Attributes"), request.path("Item"));
        return new Reply(reply.status(), reply.headers(), Json.bytes(answer.without("Attributes")));
    }

    private Reply compare(List<Target> targets, String operation, byte[] body) {
        List<JsonNode> before = targets.stream().map(Target::read).toList();
        Reply reply = dynalite.forward(operation, body);
        if (!reply.ok()) return reply;
        for (int i = 0; i < targets.size(); i++)
            targets.get(i).publish(before.get(i), targets.get(i).read());
        return reply;
    }

    private List<Target> targets(String operation, JsonNode request) {
        var targets = new ArrayList<Target>();
        BiConsumer<String, JsonNode> add = (table, write) -> {
            TableStream stream = streams.get(table);
            if (stream != null)
                targets.add(new Target(stream, stream.keys(write.path(write.has("Item") ? "Item" : "Key"))));
        };
        switch (operation) {
            case "PutItem", "UpdateItem", "DeleteItem" ->
                add.accept(request.path("TableName").asText(), request);
            case "BatchWriteItem" ->
                request.path("RequestItems")
                        .forEachEntry((table, writes) -> writes.forEach(write -> add.accept(
                                table, write.path(write.has("PutRequest") ? "PutRequest" : "DeleteRequest"))));
            default -> {}
        }
        return targets;
    }

    private record Target(TableStream stream, JsonNode keys) {
        int stripe() {
            return Math.floorMod(stream.partition(keys).hashCode(), STRIPES);
        }

        JsonNode read() {
            return stream.read(keys);
        }

        void publish(JsonNode before, JsonNode after) {
            Change.between(before, after, keys).ifPresent(stream::publish);
        }
    }
}
