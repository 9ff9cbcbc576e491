package dev.holdfast.sandbox.aws;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.Reply;
import dev.holdfast.sandbox.template.Account;
import dev.holdfast.sandbox.template.Resource;
import dev.holdfast.sandbox.template.Stack;
import java.net.URI;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The stack's SQS queues, on ElasticMQ. */
public final class Queues implements Service {
    static final String TARGET = "AmazonSQS";
    private static final List<String> ATTRIBUTES =
            List.of("FifoQueue", "ContentBasedDeduplication", "VisibilityTimeout", "DelaySeconds", "RedrivePolicy");

    private final Upstream elasticMq;
    private final Map<String, Queue> byArn = new HashMap<>();

    public Queues(Stack stack, URI elasticMqUrl) {
        elasticMq = new Upstream(elasticMqUrl, TARGET);
        // A dead-letter queue has to exist before the queue that names it.
        stack.resources(Resource.QUEUE).stream()
                .sorted(Comparator.comparing(queue -> queue.properties().has("RedrivePolicy")))
                .forEachOrdered(this::create);
    }

    private void create(Resource queue) {
        ObjectNode request = Json.object().put("QueueName", queue.name());
        ObjectNode attributes = request.putObject("Attributes");
        for (String name : ATTRIBUTES) {
            JsonNode value = queue.property(name);
            if (!value.isMissingNode()) attributes.put(name, value.isObject() ? value.toString() : value.asText());
        }
        elasticMq.call("CreateQueue", request);
        byArn.put(queue.arn(), new Queue(queue, elasticMq));
    }

    public Optional<Queue> find(String arn) {
        return Optional.ofNullable(byArn.get(arn));
    }

    @Override
    public String action(String operation) {
        return "sqs:" + operation.replaceFirst("Batch$", "");
    }

    @Override
    public List<String> resources(JsonNode request) {
        String url = request.path("QueueUrl").asText();
        return List.of(Account.arn("sqs", request.path("QueueName").asText(url.substring(url.lastIndexOf('/') + 1))));
    }

    @Override
    public Reply answer(String operation, JsonNode request, byte[] body) {
        Reply reply = elasticMq.forward(operation, body);
        if (!operation.startsWith("Get")) find(resources(request).get(0)).ifPresent(Queue::changed);
        return reply;
    }

    @Override
    public Reply deny(String reason) {
        return AwsError.of(403, "AccessDenied", reason);
    }
}
