package dev.holdfast.sandbox.aws;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.LoopbackServer;
import dev.holdfast.sandbox.support.Reply;
import dev.holdfast.sandbox.support.Requests;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.eclipse.jetty.server.Request;

/** The one endpoint for DynamoDB, SQS and Secrets Manager. {@code X-Amz-Target} says which is meant. */
public final class AwsFront implements LoopbackServer.Responder {
    private static final int MAX_REQUEST_BYTES = 16 * 1024 * 1024;

    private final Map<String, Service> services;
    private final Iam iam;

    public AwsFront(Iam iam, Tables tables, Queues queues, Secrets secrets) {
        this.iam = iam;
        this.services = Map.of(Tables.TARGET, tables, Queues.TARGET, queues, Secrets.TARGET, secrets);
    }

    @Override
    public Reply answer(Request request) throws IOException {
        return Requests.body(request, MAX_REQUEST_BYTES)
                .map(body -> dispatch(request, body))
                .orElseGet(() -> AwsError.of(413, "RequestEntityTooLarge", "The request is over 16 MB"))
                .with("x-amzn-requestid", UUID.randomUUID().toString());
    }

    private Reply dispatch(Request request, byte[] body) {
        String[] target = Requests.header(request, "X-Amz-Target").split("\\.", 2);
        Service service = services.get(target[0]);
        if (service == null || target.length < 2) {
            return AwsError.of(
                    400, "UnknownOperationException", "X-Amz-Target names no operation that the sandbox serves");
        }
        JsonNode json = Json.parse(body);
        if (!json.isObject()) return AwsError.of(400, "SerializationException", "The body is not a JSON object");
        Optional<String> refusal =
                iam.refusal(request, service.action(target[1]), service.resources(json), service.leadingKeys(json));
        if (refusal.isPresent()) return service.deny(refusal.get());
        try {
            return service.answer(target[1], json, body);
        } catch (UncheckedIOException e) {
            return AwsError.of(
                    503, "ServiceUnavailable", "The server behind the sandbox does not answer: " + e.getMessage());
        }
    }
}
