package dev.holdfast.sandbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.providers.shkeeper.Coin;
import dev.holdfast.providers.shkeeper.PayoutOrder;
import dev.holdfast.providers.shkeeper.PayoutOutcome;
import dev.holdfast.providers.shkeeper.ShkeeperClient;
import dev.holdfast.sandbox.client.Caller;
import dev.holdfast.sandbox.client.SandboxClient;
import dev.holdfast.sandbox.providers.WebhookDelivery;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimulatorsTest {
    @Test
    void theTemplateGetsTheParametersThatItDeclares() {
        ProviderStack stack = ProviderStack.shared();
        JsonNode environment = stack.client.root().get("/inbox").json().path("environment");
        assertThat(environment.path("SHKEEPER").asText())
                .isEqualTo(stack.info.shkeeper().url());
        assertThat(environment.path("SECRET").asText())
                .isEqualTo(stack.info.requestNetwork().webhookSecret())
                .hasSize(32);
    }

    @Test
    void aMistypedControlSaysWhatIsAllowed() {
        SandboxClient client = ProviderStack.shared().client;
        assertThatThrownBy(() -> client.shkeeper().set("webhooks", "lose")).hasMessageContaining("deliver|drop|hold");
        assertThatThrownBy(() -> client.shkeeper().deposit("nowhere"))
                .hasMessageContaining("No invoice has the address nowhere");
        assertThatThrownBy(() -> client.requestNetwork().calls("payouts"))
                .hasMessageContaining("No route is called payouts");
    }

    @Test
    void theSandboxsOwnRoutesReachTheServiceThroughItsApi() {
        Caller anyone = ProviderStack.shared().client.anonymous();
        assertThat(anyone.get("/shkeeper/test").data().path("crypto")).hasSize(7);
        assertThat(anyone.post("/shkeeper/callback-test").data().path("status").asInt())
                .isEqualTo(202);
        assertThat(anyone.post("/shkeeper/create-test-payment")
                        .expect(404)
                        .json()
                        .path("message")
                        .asText())
                .isEqualTo("Not Found");
        assertThat(anyone.post("/shkeeper/trigger-webhook").code()).isEqualTo("invalid_input");
    }

    @Test
    void invoicesPayoutIdsAndHeldWebhooksSurviveARestartAndThenGoOutOnTheirOwn(@TempDir Path data) {
        Coin usdt = Coin.named("BNB-USDT");
        var payout = new PayoutOrder(
                "out-1", ProviderStack.newAddress(), usdt.asset().oneToken(), Optional.empty());
        SandboxOptions options = ProviderStack.options().withData(data);
        String address;
        try (var stack = new ProviderStack(options)) {
            options = options.withPort(URI.create(stack.info.apiUrl()).getPort());
            ShkeeperClient api = stack.shkeeper(ProviderStack.PATIENCE, Clock.systemUTC());
            address = api.createInvoice(usdt, "pay-1", "USD", BigDecimal.TEN, stack.callbackUrl())
                    .address();
            stack.client.shkeeper().deposit(address, "4");
            assertThat(api.payout(usdt, payout, BigDecimal.ZERO)).isInstanceOf(PayoutOutcome.Accepted.class);
        }
        try (var stack = new ProviderStack(options.automatic())) {
            ShkeeperClient api = stack.shkeeper(ProviderStack.PATIENCE, Clock.systemUTC());
            assertThat(api.payout(usdt, payout, BigDecimal.ZERO)).isEqualTo(new PayoutOutcome.DuplicateId());
            stack.client.shkeeper().deposit(address);
            await().atMost(Duration.ofMinutes(1))
                    .untilAsserted(() -> assertThat(stack.client.shkeeper().deliveries("pay-1"))
                            .extracting(WebhookDelivery::state)
                            .containsExactly(WebhookDelivery.State.ACCEPTED, WebhookDelivery.State.ACCEPTED));
            assertThat(api.balance(usdt).amount().plain()).isEqualTo("9.2");
        }
    }
}
