package dev.holdfast.poller;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.RequestHandler;
import dev.holdfast.adapters.Log;
import dev.holdfast.adapters.Wiring;
import dev.holdfast.adapters.inbox.InboxWorker;
import dev.holdfast.core.Holdfast;
import dev.holdfast.core.port.provider.PaymentProvider;
import dev.holdfast.core.usecase.reconcile.Reconciler;
import java.time.Clock;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;

/** Asks each provider about open payments and payouts, side by side, and tries unmatched webhooks again. */
public final class ReconcilerHandler implements RequestHandler<Map<String, Object>, Map<String, Object>> {
    private final Wiring wiring;

    public ReconcilerHandler() {
        this(System.getenv(), Clock.systemUTC());
    }

    public ReconcilerHandler(Map<String, String> environment, Clock clock) {
        this.wiring = new Wiring(environment, clock);
    }

    @Override
    public Map<String, Object> handleRequest(Map<String, Object> event, Context context) {
        Log log = wiring.log(context);
        Holdfast holdfast = wiring.holdfast();
        BooleanSupplier timeIsUp = Wiring.timeIsUp(context);
        List<CompletableFuture<Reconciler.Report>> runs = holdfast.providers().all().stream()
                .filter(PaymentProvider::hasApi)
                .map(provider -> CompletableFuture.supplyAsync(
                        () -> holdfast.reconciler().run(provider.id(), timeIsUp), work -> new Thread(work).start()))
                .toList();
        new InboxWorker(wiring)
                .retryWaiting(timeIsUp, failure -> log.error("A waiting webhook failed again", Map.of(), failure));

        Map<String, Object> results = new LinkedHashMap<>();
        for (Reconciler.Report report :
                runs.stream().map(CompletableFuture::join).toList()) {
            wiring.storage().store(report);
            log.metric(
                    "ReconcilerProblems",
                    report.problems().size(),
                    Map.of("provider", report.provider().id(), "problems", report.problems()));
            results.put(
                    report.provider().id(),
                    Map.of("checked", report.checked(), "left", report.left(), "problems", report.problems()));
        }
        return results;
    }
}
