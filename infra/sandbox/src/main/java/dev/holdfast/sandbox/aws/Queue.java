package dev.holdfast.sandbox.aws;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.template.Resource;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** One queue, as the sandbox's own event sources use it. */
public final class Queue {
    private final Resource resource;
    private final Upstream elasticMq;
    private final List<Runnable> listeners = new CopyOnWriteArrayList<>();

    Queue(Resource resource, Upstream elasticMq) {
        this.resource = resource;
        this.elasticMq = elasticMq;
    }

    public String id() {
        return resource.id();
    }

    public String arn() {
        return resource.arn();
    }

    /** Runs the listener whenever a message may have become available, which spares consumers from polling. */
    public void onChange(Runnable listener) {
        listeners.add(listener);
    }

    void changed() {
        listeners.forEach(Runnable::run);
    }

    public void send(String body) {
        elasticMq.call("SendMessage", request().put("MessageBody", body));
        changed();
    }

    public List<JsonNode> receive(int batchSize) {
        ObjectNode request =
                request().put("MaxNumberOfMessages", Math.min(batchSize, 10)).put("WaitTimeSeconds", 0);
        request.putArray("AttributeNames").add("All");
        request.putArray("MessageAttributeNames").add("All");
        return Json.elements(elasticMq.call("ReceiveMessage", request).path("Messages"));
    }

    public void delete(List<JsonNode> messages) {
        batch("DeleteMessageBatch", messages, Json.object());
    }

    public void showAgainAfter(Duration delay, List<JsonNode> messages) {
        batch("ChangeMessageVisibilityBatch", messages, Json.object().put("VisibilityTimeout", delay.toSeconds()));
    }

    public Depth depth() {
        ObjectNode request = request();
        request.putArray("AttributeNames").add("All");
        JsonNode counts = elasticMq.call("GetQueueAttributes", request).path("Attributes");
        return new Depth(
                counts.path("ApproximateNumberOfMessages").asInt()
                        + counts.path("ApproximateNumberOfMessagesNotVisible").asInt(),
                counts.path("ApproximateNumberOfMessagesDelayed").asInt());
    }

    /** A message is due while it waits, is being handled or is about to be tried again. */
    public record Depth(int due, int delayed) {}

    private void batch(String operation, List<JsonNode> messages, ObjectNode fields) {
        if (messages.isEmpty()) return;
        ObjectNode request = request();
        ArrayNode entries = request.putArray("Entries");
        for (JsonNode message : messages) {
            entries.add(fields.deepCopy()
                    .put("Id", "m" + entries.size())
                    .set("ReceiptHandle", message.path("ReceiptHandle")));
        }
        elasticMq.call(operation, request);
    }

    private ObjectNode request() {
        return Json.object().put("QueueUrl", resource.ref());
    }
}
