package dev.holdfast.e2e;

import static dev.holdfast.e2e.Sockets.ask;
import static dev.holdfast.e2e.Sockets.gist;
import static dev.holdfast.e2e.Sockets.heard;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.client.Caller;
import dev.holdfast.sandbox.client.Listener;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Who hears what. */
class SocketEventsTest {

    @AutoClose
    private static final Market market = Market.start();

    @Test
    void aSaleIsToldToEachPartyInOrder() {
        Deal deal = market.order("100");
        try (Listener buyer = deal.buyer().listen();
                Listener seller = deal.seller().listen();
                Listener admin = market.admin.listen()) {
            buyer.subscribe("request-" + deal.orderId);
            deal.intend(Map.of()).pay("100");
            market.poll();
            market.settle();
            deal.withAddresses();
            market.client.awaitIdle();
            JsonNode release = deal.deliver().release();
            deal.admin("release/confirm", Map.of("txHash", market.sign(release)))
                    .expect(200);
            market.settle();

            assertThat(heard(market, buyer))
                    .map(Sockets::gist)
                    .containsExactly(
                            "request: payment-created pending/unfunded",
                            "buyer: payment-update processing/unfunded",
                            "request: payment-update processing/unfunded",
                            "buyer: payment-update completed/funded",
                            "request: payment-update completed/funded",
                            "user: new-notification payment-confirmed",
                            "request: purchase-request-update status-changed",
                            "user: new-notification status-changed",
                            "user: new-notification refund-address-set",
                            "buyer: payment-update completed/releasable",
                            "request: payment-update completed/releasable",
                            "buyer: payment-update completed/releasing",
                            "request: payment-update completed/releasing",
                            "buyer: payment-update released/released",
                            "request: payment-update released/released",
                            "request: purchase-request-update status-changed",
                            "request: purchase-request-update payment_released",
                            "user: new-notification status-changed");
            assertThat(heard(market, seller))
                    .map(Sockets::gist)
                    .containsExactly(
                            "seller: seller-offer-update payment-completed",
                            "user: new-notification offer-accepted",
                            "user: new-notification status-changed",
                            "user: new-notification payout-address-set",
                            "seller: payout-created ready",
                            "seller: payout-updated submitted",
                            "seller: payout-completed settled",
                            "user: new-notification status-changed");
            assertThat(about(deal, heard(market, admin)))
                    .map(Sockets::gist)
                    .containsExactly(
                            "admin: payment-created pending/unfunded",
                            "admin: payout-created ready",
                            "admin: payout-updated submitted",
                            "admin: payout-completed settled");
            assertThat(seller.await("payout-created").at("/data/held").textValue())
                    .isEqualTo("100");
            JsonNode paidOut = seller.await("payout-completed");
            assertThat(paidOut.at("/data/paymentId").asText()).isEqualTo(deal.paymentId);
            assertThat(paidOut.at("/data/amount").textValue()).isEqualTo("97.5");
            assertThat(paidOut.at("/data/held").textValue()).isEqualTo("0");
            assertThat(paidOut.at("/data/instruction/id")).isEqualTo(release.path("id"));
            assertThat(paidOut.path("version").asLong()).isEqualTo(deal.commits());
            assertThat(admin.messages("payout-completed"))
                    .map(message -> message.path("id"))
                    .contains(paidOut.path("id"));
        }
    }

    @Test
    void aLosingSellerLearnsOnlyThatTheyLost() {
        Deal deal = market.order("123.45");
        try (Listener rival = deal.rival().listen()) {
            assertThat(rival.subscribe("request-" + deal.orderId).path("event").asText())
                    .isEqualTo("subscribed");
            String hash = deal.intend(Map.of()).pay("123.45");
            market.settle();
            market.sign(deal.withAddresses().deliver().release());
            market.settle();

            List<JsonNode> heard = heard(market, rival);
            assertThat(heard)
                    .map(Sockets::gist)
                    .containsExactly(
                            "seller: seller-offer-update offer-rejected",
                            "request: purchase-request-update status-changed",
                            "request: purchase-request-update status-changed");
            assertThat(heard.toString())
                    .contains(deal.rivalOfferId)
                    .doesNotContain(
                            deal.paymentId,
                            deal.buyerId,
                            deal.sellerId,
                            deal.offerId,
                            hash,
                            "123.45",
                            "amount",
                            "held");
        }
    }

    @Test
    void aRefundIsToldToTheBuyerAndNotToTheSellersOwnRoom() {
        Deal deal = market.releasable("40");
        try (Listener buyer = deal.buyer().listen();
                Listener seller = deal.seller().listen()) {
            buyer.subscribe("request-" + deal.orderId);
            market.sign(deal.refund());
            market.settle();

            assertThat(heard(market, buyer))
                    .map(Sockets::gist)
                    .containsSubsequence(
                            "buyer: payout-created ready",
                            "buyer: payout-completed settled",
                            "request: purchase-request-update payment_refunded");
            assertThat(heard(market, seller))
                    .map(Sockets::gist)
                    .endsWith("user: new-notification status-changed")
                    .noneMatch(gist -> gist.startsWith("seller: "));
        }
    }

    @Test
    void twoBuyersOfOneTemplateNeverHearOfEachOther() {
        String template = Market.freshId("template-checkout");
        Deal paying = checkout(template);
        Deal other = checkout(template);
        market.client.awaitIdle();
        try (Listener payer = paying.buyer().listen();
                Listener bystander = other.buyer().listen()) {
            payer.subscribe("request-" + template);
            assertThat(bystander.subscribe("request-" + template).path("event").asText())
                    .isEqualTo("subscribed");
            paying.paid("9");

            assertThat(payer.await("template-checkout-payment-confirmed")
                            .at("/data/priceVerified")
                            .toString())
                    .isEqualTo("false");
            assertThat(heard(market, bystander)).isEmpty();
        }
    }

    @Test
    void aPaymentLinkHearsOnlyOfItsOwnPayment() {
        Deal deal = market.intent("100");
        String first = deal.paymentId;
        try (Listener link = deal.link().listen()) {
            deal.intend(Map.of("token", "USDC")).pay("100");
            market.settle();

            assertThat(link.subscribe("request-" + deal.orderId).path("event").asText())
                    .isEqualTo("error");
            assertThat(heard(market, link)).singleElement().satisfies(message -> {
                assertThat(gist(message)).isEqualTo("payment: payment-update cancelled/cancelled");
                assertThat(message.at("/data/paymentId").asText()).isEqualTo(first);
            });
        }
    }

    @Test
    void aSellerWhoseOfferIsWithdrawnLosesTheRequestRoom() {
        Deal deal = market.order("100");
        try (Listener rival = deal.rival().listen()) {
            rival.subscribe("request-" + deal.orderId);
            var offer = Deal.offer(deal.offerId, deal.sellerId, "5", "USD");
            market.service
                    .put("/orders/" + deal.orderId, Map.of("buyerId", deal.buyerId, "offers", List.of(offer)))
                    .expect(200);
            deal.intend(Map.of()).pay("5");
            market.settle();

            assertThat(deal.standing()).isEqualTo("completed/funded");
            assertThat(heard(market, rival)).isEmpty();
        }
    }

    @Test
    void aSellerIsWarnedOfANewPayoutAddressAndWhenItTakesEffect() {
        Deal deal = market.intent("1").withAddresses();
        try (Listener seller = deal.seller().listen()) {
            JsonNode changed = deal.attest(Market.freshAddress()).data();

            JsonNode warning = seller.await(
                            "new-notification",
                            data -> data.path("type").asText().equals("payout-address-changed"))
                    .path("data");
            assertThat(changed.path("status").asText()).isEqualTo("pending");
            assertThat(warning.path("effectiveAt")).isEqualTo(changed.path("effectiveAt"));
            assertThat(warning.path("address")).isEqualTo(changed.path("address"));
        }
    }

    @Test
    void aSellerIsToldHowMuchIsHeldWhenAPartIsAccepted() {
        Deal deal = market.intent("500").paid("300");
        try (Listener seller = deal.seller().listen()) {
            deal.admin("accept", Map.of("reason", "Agreed")).expect(200);

            JsonNode accepted = seller.await("seller-offer-update").path("data");
            assertThat(accepted.path("amount").textValue()).isEqualTo("500");
            assertThat(accepted.path("held").textValue()).isEqualTo("300");
        }
    }

    @Test
    void aBuyerIsToldOfEachRefundAddressWhoeverNamesIt() {
        Deal deal = market.intent("100");
        String thiefs = Market.freshAddress();
        try (Listener buyer = deal.buyer().listen()) {
            deal.link()
                    .put(deal.path("/refund-address"), Map.of("address", thiefs))
                    .expect(200);
            for (int repeat = 0; repeat < 2; repeat++)
                deal.buyer()
                        .put(deal.path("/refund-address"), Map.of("address", deal.refundAddress))
                        .expect(200);
            deal.buyer()
                    .put(deal.path("/refund-address"), Map.of("address", deal.refundAddress, "network", "ethereum"))
                    .expect(200);

            assertThat(heard(market, buyer))
                    .filteredOn(message -> gist(message).equals("user: new-notification refund-address-set"))
                    .map(message -> message.path("data"))
                    .map(data -> String.join(
                            " ",
                            data.path("setBy").asText(),
                            data.path("addressNetwork").asText(),
                            data.path("address").asText()))
                    .usingElementComparator(String.CASE_INSENSITIVE_ORDER)
                    .containsExactly(
                            "link bsc " + thiefs,
                            "buyer bsc " + deal.refundAddress,
                            "buyer ethereum " + deal.refundAddress);
        }
    }

    @Test
    void aConnectionNeedsAValidToken() {
        String expired = market.client.token(Map.of("sub", "late", "exp", 1_000_000));
        for (Caller caller :
                List.of(market.client.anonymous(), market.client.withToken("junk"), market.client.withToken(expired))) {
            assertThatThrownBy(caller::listen).hasMessageContaining("401");
        }
    }

    @Test
    void aTokenThatExpiresEndsItsConnectionAtTheNextEventOrFrame() {
        Deal deal = market.intent("100");
        Instant now = market.client.advanceClock(Duration.ZERO);
        Caller brief = market.client.withToken(
                market.client.token(Map.of("sub", deal.buyerId, "exp", now.getEpochSecond() + 60)));
        try (Listener speaking = brief.listen();
                Listener waiting = brief.listen()) {
            market.client.advanceClock(Duration.ofSeconds(61));
            speaking.send(Map.of("action", "ping"));
            speaking.awaitClose();
            deal.buyer().post(deal.path("/cancel")).expect(200);
            waiting.awaitClose();

            for (Listener ended : List.of(speaking, waiting)) {
                assertThat(ended.messages())
                        .map(message -> message.at("/data/code").asText())
                        .containsExactly("token_expired");
            }
        }
    }

    @Test
    void aBadFrameOrSomeoneElsesRoomGetsAnErrorAndTheConnectionLivesOn() {
        Deal deal = market.order("100");
        Map<Object, String> codes = new LinkedHashMap<>();
        codes.put("{not json", "invalid_json");
        codes.put(Map.of(), "missing_field");
        codes.put(Map.of("action", "shout"), "invalid_field");
        codes.put(Map.of("action", "subscribe"), "missing_field");
        codes.put(Map.of("action", "resume", "since", "yesterday"), "invalid_field");
        codes.put(Map.of("action", "resume", "since", "1", "page", "x"), "invalid_field");
        for (String room : List.of("request-" + deal.orderId, "request-none", "admin", "buyer-" + deal.buyerId)) {
            codes.put(Map.of("action", "subscribe", "room", room), "not_found");
        }
        try (Listener stranger = market.stranger.listen()) {
            codes.forEach((frame, code) -> {
                JsonNode reply = ask(stranger, frame);
                assertThat(reply.path("event").asText() + " "
                                + reply.at("/data/code").asText())
                        .as("%s", frame)
                        .isEqualTo("error " + code);
            });
            assertThat(ask(stranger, Map.of("action", "ping")).path("event").asText())
                    .isEqualTo("pong");
        }
    }

    @Test
    void aRoomThatWasLeftIsSilent() {
        Deal deal = market.order("100");
        String room = "request-" + deal.orderId;
        try (Listener seller = deal.seller().listen()) {
            seller.subscribe(room);
            deal.intend(Map.of());
            seller.await("payment-created");
            ask(seller, Map.of("action", "unsubscribe", "room", room));
            deal.buyer().post(deal.path("/cancel")).expect(200);

            assertThat(heard(market, seller)).hasSize(1);
        }
    }

    private Deal checkout(String template) {
        Deal deal = new Deal(market);
        return deal.intend(Map.of("purchaseRequestId", template, "amount", "9", "sellerId", deal.sellerId));
    }

    private static List<JsonNode> about(Deal deal, List<JsonNode> messages) {
        return messages.stream()
                .filter(message ->
                        message.at("/data/purchaseRequestId").asText().equals(deal.orderId))
                .toList();
    }
}
