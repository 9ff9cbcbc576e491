package dev.holdfast.e2e;

import static dev.holdfast.e2e.Sockets.ask;
import static dev.holdfast.e2e.Sockets.heard;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.sandbox.client.Caller;
import dev.holdfast.sandbox.client.Listener;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** A client that was away asks for what it missed. */
class SocketCatchUpTest {

    @AutoClose
    private static final Market market = Market.start();

    @Test
    void aReturningBuyerGetsExactlyWhatOneWhoStayedHasHeard() {
        Deal deal = market.intent("100");
        market.client.awaitIdle();
        market.client.advanceClock(Duration.ofMinutes(2));
        String cursor = leave(deal.buyer());
        try (Listener stayed = deal.buyer().listen()) {
            stayed.subscribe("request-" + deal.orderId);
            deal.paid("100");
            deal.deliver();
            List<JsonNode> live = heard(market, stayed);

            try (Listener back = deal.buyer().listen()) {
                back.subscribe("request-" + deal.orderId);
                JsonNode resumed = ask(back, Map.of("action", "resume", "since", cursor));

                assertThat(resumed.at("/data/complete").asBoolean()).isTrue();
                assertThat(heard(market, back))
                        .isNotEmpty()
                        .allMatch(message -> message.path("replayed").asBoolean())
                        .<JsonNode>map(message -> ((ObjectNode) message).without("replayed"))
                        .isEqualTo(live);
            }
        }
    }

    @Test
    void aReplayTellsALosingSellerAndAPaymentLinkNoMoreThanLiveEventsDo() {
        Deal deal = market.intent("100");
        String cursor = leave(deal.rival());
        deal.paid("100");
        try (Listener rival = deal.rival().listen();
                Listener link = deal.link().listen()) {
            rival.subscribe("request-" + deal.orderId);
            ask(rival, Map.of("action", "resume", "since", cursor));
            ask(link, Map.of("action", "resume", "since", cursor));

            assertThat(heard(market, rival).toString())
                    .contains("offer-rejected")
                    .doesNotContain(deal.paymentId);
            assertThat(heard(market, link))
                    .map(Sockets::gist)
                    .endsWith("payment: payment-update completed/funded")
                    .allMatch(gist -> gist.startsWith("payment: "));
        }
    }

    @Test
    void aLongBacklogComesInPages() {
        String cursor = leave(market.admin);
        List<String> payments = IntStream.range(0, 30)
                .mapToObj(n -> market.intent("1").paymentId)
                .toList();
        market.client.awaitIdle();
        try (Listener admin = market.admin.listen()) {
            Map<String, String> frame = new HashMap<>(Map.of("action", "resume", "since", cursor));
            JsonNode resumed = ask(admin, frame).path("data");
            assertThat(resumed.path("cursor").isNull()).isTrue();
            while (resumed.hasNonNull("nextPage")) {
                frame.put("page", resumed.path("nextPage").asText());
                resumed = ask(admin, frame).path("data");
            }

            assertThat(resumed.hasNonNull("cursor")).isTrue();
            assertThat(admin.messages("payment-created"))
                    .map(message -> message.at("/data/paymentId").asText())
                    .containsAll(payments);
        }
    }

    @Test
    void aClientThatWasAwayForOverADayIsToldThatSomeIsMissing() {
        String cursor = leave(market.stranger);
        market.after(Duration.ofHours(25));
        try (Listener back = market.stranger.listen()) {
            JsonNode resumed = ask(back, Map.of("action", "resume", "since", cursor));

            assertThat(resumed.at("/data/complete").toString()).isEqualTo("false");
        }
    }

    private static String leave(Caller caller) {
        try (Listener listener = caller.listen()) {
            return ask(listener, Map.of("action", "ping")).at("/data/cursor").asText();
        }
    }
}
