package dev.holdfast.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.fanout.FollowerHandler;
import dev.holdfast.fanout.RelayHandler;
import dev.holdfast.intents.IntentsHandler;
import dev.holdfast.payouts.PayoutsHandler;
import dev.holdfast.records.RecordsHandler;
import dev.holdfast.runtime.priming.AwsStub;
import dev.holdfast.runtime.priming.SampleOrder;
import dev.holdfast.runtime.priming.SilentContext;
import dev.holdfast.sandbox.runtime.FunctionSpec;
import dev.holdfast.webhooks.WebhooksHandler;
import java.io.IOException;
import java.time.Clock;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class PrimingTest {

    @AutoClose
    private static final Market market = Market.start();

    @Test
    void everyRehearsalGoesTheWholeWayAndWritesNothing() throws IOException {
        market.client.awaitIdle();
        var before = market.everythingStored();

        // The sample order is already paid, so its intent is refused; its metadata is still changed.
        var intents = new IntentsHandler(environmentOf("IntentsFunction"), Clock.systemUTC());
        assertThat(intents.priming().orElseThrow().rehearse(2)).containsExactly(200, 409);
        var payouts = new PayoutsHandler(environmentOf("PayoutsFunction"), Clock.systemUTC());
        assertThat(payouts.priming().orElseThrow().rehearse(2)).containsExactly(200);
        var records = new RecordsHandler(environmentOf("RecordsFunction"), Clock.systemUTC());
        assertThat(records.priming().orElseThrow().rehearse(2)).containsExactly(200);
        var webhooks = new WebhooksHandler(environmentOf("WebhooksFunction"), Clock.systemUTC());
        assertThat(webhooks.priming().rehearse(2)).containsExactly(200, 202);
        // These two count the records that failed.
        var relay = new RelayHandler(environmentOf("RelayFunction"), Clock.systemUTC());
        assertThat(relay.priming().rehearse(2)).containsExactly(0);
        var follower = new FollowerHandler(environmentOf("FollowerFunction"), Clock.systemUTC());
        assertThat(follower.priming().rehearse(2)).containsExactly(0);

        assertThat(market.everythingStored()).isEqualTo(before);
    }

    @Test
    void theRehearsalsKeyOpensNothingAfterwards() throws IOException {
        RecordsHandler handler = new RecordsHandler(environmentOf("RecordsFunction"), Clock.systemUTC());
        handler.priming().orElseThrow().rehearse(1);

        assertThat(handler.handleRequest(
                                SampleOrder.REHEARSED.request("GET /{id}", "", AwsStub.KEY), new SilentContext())
                        .getStatusCode())
                .isEqualTo(401);
    }

    private Map<String, String> environmentOf(String function) {
        return FunctionSpec.ofSandbox(market.directory()).get(function).environment();
    }
}
