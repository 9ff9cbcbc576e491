package dev.holdfast.e2e;

import static dev.holdfast.e2e.Deal.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.client.Answer;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DisputeTest {
    private final Market market = Market.shared();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            100 | 0   | released 97.5, fees 2.5               | 97.5 | released/released
            0   | 100 | refunded 100                          | 0    | refunded/refunded
            60  | 40  | released 58.5, refunded 40, fees 1.5  | 58.5 | released/released
            """)
    void aDisputeHoldsTheMoneyUntilAnAdminDividesIt(
            String toSeller, String toBuyer, String balances, String sellerGets, String standing) {
        Deal deal = market.funded("100").withAddresses();
        deal.seller()
                .post(deal.path("/dispute"), Map.of("reason", "No answer from the buyer"))
                .expect(200);
        deal.assertBalances("disputed 100");
        Stream.of("release", "refund", "deliver")
                .forEach(action -> assertRefused(deal.admin(action, Map.of()), 409, "dispute_open"));
        assertRefused(resolve(deal, "50", "49"), 400, "amount_mismatch");

        resolve(deal, toSeller, toBuyer).expect(200);
        if (!toBuyer.equals("0")) market.sign(deal.refund());
        if (!toSeller.equals("0")) market.sign(deal.release());
        market.settle();

        assertThat(deal.standing()).isEqualTo(standing);
        deal.assertBalances(balances);
        assertThat(List.of(deal.sellerBalance(), deal.refundBalance())).containsExactly(sellerGets, toBuyer);
    }

    @Test
    void aDisputeCancelsOpenPayoutsAndWaitsForThoseThatWereHandedOut() {
        Deal deal = market.releasable("1500");
        JsonNode handedOut = deal.admin("release", Map.of("amount", "500")).data();
        JsonNode unapproved = deal.release();

        deal.buyer().post(deal.path("/dispute"), Map.of("reason", "It broke")).expect(200);
        assertThat(List.of(market.stateOf(handedOut), market.stateOf(unapproved)))
                .containsExactly("cancelling", "cancelled");
        deal.assertBalances("disputed 1000, releasing 500");
        assertRefused(resolve(deal, "0", "1000"), 409, "payout_pending");

        market.sign(market.current(handedOut));
        market.settle();
        deal.assertBalances("disputed 1500");
    }

    @Test
    void aPayoutThatBeatsTheDisputeIsBookedAndGoesToReview() {
        Deal deal = market.releasable("100");
        JsonNode instruction = deal.release();
        deal.buyer().post(deal.path("/dispute"), Map.of("reason", "It broke")).expect(200);

        market.sign(instruction);
        market.settle();

        deal.assertBalances("released 97.5, fees 2.5");
        assertThat(market.reviewOf(deal.paymentId)).contains("paid_during_dispute");
    }

    private static Answer resolve(Deal deal, String toSeller, String toBuyer) {
        return deal.admin(
                "dispute/resolve",
                Map.of("sellerAmount", toSeller, "buyerAmount", toBuyer, "reason", "Photos reviewed"));
    }
}
