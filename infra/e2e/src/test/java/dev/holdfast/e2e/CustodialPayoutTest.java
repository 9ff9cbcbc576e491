package dev.holdfast.e2e;

import static dev.holdfast.e2e.Answers.texts;
import static dev.holdfast.e2e.Deal.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.client.Caller;
import dev.holdfast.sandbox.client.ShkeeperControls;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** SHKeeper sends what it is told to, and no wallet's signers see it first. */
@Tag("full")
class CustodialPayoutTest {
    @AutoClose
    private static final Market market = Market.start("DefaultProvider", "shkeeper");

    private final ShkeeperControls shkeeper = market.client.shkeeper();

    @AfterEach
    void closeTheCircuitAgain() {
        shkeeper.reset();
        market.client.advanceClock(Duration.ofSeconds(20));
    }

    @ParameterizedTest
    @ValueSource(strings = {"node=offline", "node=behind", "service=down"})
    void nothingIsReservedOrSentWhileShkeeperHas(String trouble) {
        Deal deal = market.intent("100").withAddresses().paid("102").deliver();
        shkeeper.set(trouble.split("=", -1)[0], trouble.split("=", -1)[1]);

        assertIsPaidOnlyOnceShkeeperIsWell(deal);
    }

    @Test
    void nothingIsReservedOrSentWhileShkeepersWalletCannotCoverIt() {
        shkeeper.set("sweeps", "off");

        assertIsPaidOnlyOnceShkeeperIsWell(market.order("100")
                .intend(Map.of("token", "USDC"))
                .withAddresses()
                .paid("102")
                .deliver());
    }

    private void assertIsPaidOnlyOnceShkeeperIsWell(Deal deal) {
        assertRefused(deal.admin("release", Map.of()), 503, "custodian_unavailable");
        deal.assertBalances("releasable 100, fees 2");
        assertThat(shkeeper.calls("payout")).isZero();

        closeTheCircuitAgain();
        deal.release();
        market.reconcile();
        assertThat(deal.sellerBalance()).isEqualTo("97.5");
        assertThat(market.reviewOf(deal.paymentId)).isEmpty();
    }

    @Test
    void oneAdminSendsLessThanTheThresholdADayToAttestedAddresses() {
        List<Deal> deals = Stream.generate(() -> market.intent("400").withAddresses())
                .limit(4)
                .toList();
        Deal proven = market.intent("400");
        market.client.proveDestination(proven.seller(), "bsc", market.bsc.account(4));
        deals.forEach(deal -> deal.pay("408"));
        proven.paid("408");
        Caller sender = market.client.as("admin-3", "admin");

        release(sender, deals.get(0));
        release(sender, deals.get(1));
        JsonNode third = release(sender, deals.get(2));
        release(sender, proven);
        market.reconcile();

        assertThat(deals).extracting(Deal::sellerBalance).containsExactly("390", "390", "0", "0");
        assertThat(Market.balance(market.bsc, "USDT", market.bsc.account(4))).isEqualTo("390");
        assertThat(texts(market.current(third), "state", "recipientProof/method", "recipientProof/by"))
                .containsExactly("awaiting_approval", "attestation", "admin-1");
        String approve = Market.pathOf(third) + "/approve";
        assertRefused(sender.post(approve), 403, "second_admin_required");
        assertRefused(market.admin.post(approve), 403, "conflict_of_interest");
        market.secondAdmin.post(approve).expect(200);
        market.reconcile();

        market.after(Duration.ofHours(25));
        release(sender, deals.get(3));
        market.reconcile();
        assertThat(deals).extracting(Deal::sellerBalance).containsOnly("390");
    }

    private static JsonNode release(Caller admin, Deal deal) {
        return admin.post(deal.deliver().path("/release"), Map.of()).data();
    }
}
