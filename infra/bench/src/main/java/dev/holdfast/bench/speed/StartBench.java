package dev.holdfast.bench.speed;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.json.Json;
import dev.holdfast.sandbox.SandboxOptions;
import dev.holdfast.sandbox.providers.Ids;
import dev.holdfast.sandbox.runtime.FunctionSpec;
import dev.holdfast.sandbox.runtime.Jvm;
import dev.holdfast.sandbox.runtime.RuntimeProcess;
import java.io.File;
import java.io.IOException;

/** The packaged webhooks function under Lambda's own runtime client, in fresh JVMs. */
final class StartBench {
    private static final int COLD_STARTS = 9;
    private static final int PRIMED_STARTS = 7;
    private static final int WARM_REQUESTS = 60;

    private StartBench() {}

    static void measure(Figures figures) throws IOException {
        try (BenchSandbox bench = new BenchSandbox(SandboxOptions.temporary())) {
            long largest = bench.functions().values().stream()
                    .mapToLong(function -> new File(function.classPath()).length())
                    .max()
                    .orElseThrow();
            figures.put("largestJarMb", largest / 1e6);
            if (!RuntimeProcess.isSupported()) return;

            FunctionSpec webhooks = bench.function("WebhooksFunction");
            FunctionSpec bare = webhooks.withCode(
                    webhooks.classPath() + File.pathSeparator + RuntimeProcess.jarOf(BareHandler.class.getName()),
                    BareHandler.class.getName() + "::handleRequest");
            String event = webhook(bench.sandbox.info().requestNetwork().webhookSecret());
            // Also warms the servers behind the function, which would otherwise be part of its first request.
            primedStart(bench, webhooks, event, new Timings(), new Timings());

            Timings ours = new Timings();
            Timings floor = new Timings();
            for (int start = 0; start < COLD_STARTS; start++) {
                ours.add(coldStart(bench, webhooks, event));
                floor.add(coldStart(bench, bare, event));
            }
            figures.put("coldStartRatio", ours.median() / floor.median());
            figures.put("coldStartMillis", ours.median());
            figures.put("bareColdStartMillis", floor.median());

            Timings first = new Timings();
            Timings warm = new Timings();
            for (int start = 0; start < PRIMED_STARTS; start++) primedStart(bench, webhooks, event, first, warm);
            figures.put("primedFirstRequestRatio", first.median() / warm.median());
            figures.put("primedFirstRequestMillis", first.median());
            figures.put("warmWebhookMillis", warm.median());
        }
    }

    private static double coldStart(BenchSandbox bench, FunctionSpec function, String event) {
        bench.client.awaitIdle();
        try (RuntimeProcess runtime = RuntimeProcess.start(function, Jvm.current())) {
            return runtime.initTime().toNanos() / 1e6 + acknowledge(runtime, event);
        }
    }

    private static void primedStart(
            BenchSandbox bench, FunctionSpec function, String event, Timings first, Timings warm) {
        try (RuntimeProcess runtime =
                RuntimeProcess.start(function, Jvm.current().withSnapStart())) {
            for (int request = 0; request <= WARM_REQUESTS; request++) {
                // The worker that the last delivery set going shares this machine's cores, as it would not on AWS.
                bench.client.awaitIdle();
                (request == 0 ? first : warm).add(acknowledge(runtime, event));
            }
        }
    }

    private static double acknowledge(RuntimeProcess runtime, String event) {
        return Timings.of(() -> {
            String answer = runtime.invoke(event);
            if (!answer.contains("\"statusCode\":200"))
                throw new IllegalStateException("The webhook was answered " + answer);
        });
    }

    private static String webhook(String secret) {
        String body = "{\"event\":\"compliance.updated\"}";
        ObjectNode event = Json.object()
                .put("version", "2.0")
                .put("routeKey", "POST /api/payment/request-network/webhook")
                .put("body", body)
                .put("isBase64Encoded", false);
        event.putObject("headers")
                .put("x-request-network-signature", Ids.hmac(secret, body))
                .put("x-request-network-delivery", "DELIVERY");
        event.putObject("requestContext").putObject("http").put("method", "POST");
        return Json.text(event);
    }
}
