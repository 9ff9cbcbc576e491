package dev.holdfast.core.scenario;

import static dev.holdfast.core.scenario.Market.ADA;
import static dev.holdfast.core.scenario.Market.BO;
import static dev.holdfast.core.scenario.Market.BUYER;
import static dev.holdfast.core.scenario.Market.BUYERS_WALLET;
import static dev.holdfast.core.scenario.Market.REFUND_ADDRESS;
import static dev.holdfast.core.scenario.Market.SELLER;
import static dev.holdfast.core.scenario.Market.STRANGER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.core.Holdfast;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.escrow.Adjustment;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Offer;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.RecipientProof;
import dev.holdfast.core.domain.payin.Acceptance;
import dev.holdfast.core.domain.payout.PayoutRequest;
import dev.holdfast.core.memory.MemoryChain;
import dev.holdfast.core.memory.Networks;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Nobody acts alone in their own interest, and nobody uses up what is another's. */
class SelfInterestTest extends Scenario {

    private static final PayoutRequest RELEASE = PayoutRequest.all(Plan.Kind.RELEASE);

    @ParameterizedTest
    @ValueSource(strings = {"seller", "buyer"})
    void anAdminWhoIsAPartyHasNoAdminsRightsOnTheOrder(String party) {
        Command admin = Market.as(party, Actor.Role.ADMIN);
        Deal order = market.deliveredOrder("2000");
        Payout ready = order.release("10");
        Payout waiting = order.release("1500");
        Holdfast service = market.service;
        String id = order.id();
        TxHash hash = order.now().shownTxHash().orElseThrow();
        List<Offer> offers = List.of(new Offer("offer", "seller", BigDecimal.ONE, "USDT"));

        Stream.<Runnable>of(
                        () -> service.intents().register(admin, "another", "buyer", offers),
                        () -> service.escrows().ship(admin, id),
                        () -> service.escrows().accept(admin, id, null, "Mine"),
                        () -> service.escrows().resolve(admin, id, BigDecimal.ONE, BigDecimal.ONE, "Mine"),
                        () -> service.escrows()
                                .adjust(
                                        admin,
                                        id,
                                        new Adjustment(
                                                Account.RELEASABLE,
                                                Account.SURPLUS,
                                                BigDecimal.ONE,
                                                null,
                                                null,
                                                "Mine")),
                        () -> service.overrulings().overrule(admin, id, null, null, "Mine"),
                        () -> service.payouts().create(admin, id, RELEASE),
                        () -> service.payouts().hold(admin, id, PayoutRequest.all(Plan.Kind.REFUND)),
                        () -> service.payouts().approve(admin, waiting.id()),
                        () -> service.payouts().cancel(admin, ready.id(), null),
                        () -> service.payouts().override(admin, ready.id(), "Mine"),
                        () -> service.payouts().retry(admin, ready.id()),
                        () -> service.payouts().requirePayableTogether(admin.actor(), List.of(ready.now())),
                        () -> service.providerPayouts().vouchFor(admin, ready.id(), hash, "Mine"),
                        () -> service.confirmations().confirm(admin, id, Plan.Kind.RELEASE, hash),
                        () -> service.destinations().attest(admin, party, "bsc", STRANGER, "Mine"))
                .forEach(request -> refused("conflict_of_interest", request));
    }

    @Test
    void theyKeepAPartysRights() {
        Command seller = Market.as("seller", Actor.Role.ADMIN);
        Deal order = market.fundedOrder("100");

        refused("conflict_of_interest", () -> market.service.escrows().deliver(seller, order.id()));
        market.service.escrows().deliver(Market.as("buyer", Actor.Role.ADMIN), order.id());
        market.service.escrows().dispute(seller, order.id(), "They are being slow");
        order.resolve("0", "100");

        refused("dispute_resolved", () -> market.service.escrows().dispute(seller, order.id(), "Again"));
    }

    @Test
    void whoeverAttestedAnAddressIsShownAndCannotApproveAPayoutToIt() {
        Instruction release = market.service
                .payouts()
                .create(BO, market.deliveredOrder("1000").id(), RELEASE);

        assertThat(release.plan().recipientProof())
                .extracting(RecipientProof::method, RecipientProof::by)
                .containsExactly(RecipientProof.Method.ATTESTATION, "ada");
        refused("conflict_of_interest", () -> market.service.payouts().approve(ADA, release.id()));
        new Payout(market, release.id())
                .approveAs(Market.as("cy", Actor.Role.ADMIN))
                .is("ready");
    }

    @Test
    void aBuyerCannotAttestWhereTheirSellerIsPaid() {
        Deal order = market.deliveredOrder("100");
        market.service
                .destinations()
                .attest(Market.as("buyer", Actor.Role.ADMIN), "seller", "bsc", BUYERS_WALLET, "Trust me");
        market.later(Duration.ofHours(25));

        refused("conflict_of_interest", order::release);

        String signature = MemoryChain.signature(
                BUYERS_WALLET, market.service.destinations().challenge(SELLER.actor(), "bsc", BUYERS_WALLET));
        for (int repeat = 0; repeat < 2; repeat++)
            market.service.destinations().prove(SELLER, "bsc", BUYERS_WALLET, signature);
        assertThat(order.release().now().plan().recipientProof().method()).isEqualTo(RecipientProof.Method.SIGNATURE);
    }

    @Test
    void oneAdminSendsLessThanTheThresholdInADayToAttestedAddressesThroughACustodian() {
        Payout first = releasedBy(ADA, market.deliveredCustodialOrder("999"));
        Payout second = releasedBy(ADA, market.deliveredCustodialOrder("999"));
        Instruction held = market.service
                .payouts()
                .hold(ADA, market.deliveredCustodialOrder("999").id(), RELEASE);

        second.is("awaiting_approval");
        refused("second_admin_required", () -> market.service.providerBatches().release(ADA, List.of(held)));
        assertThat(market.custodian.sent).containsExactly(first.id());

        second.approveAs(BO).is("submitted");
        market.later(Duration.ofHours(24));
        releasedBy(ADA, market.deliveredCustodialOrder("999")).is("submitted");
    }

    @Test
    void racingPayoutsDoNotBothFitIntoTheAllowance() {
        Deal first = market.deliveredCustodialOrder("600");
        Deal second = market.deliveredCustodialOrder("600");

        market.justBefore("journal.append", () -> releasedBy(ADA, second));
        releasedBy(ADA, first);

        assertThat(market.custodian.sent).hasSize(1);
    }

    @Test
    void forgivingAsMuchAsTheThresholdTakesTwoAdmins() {
        market.checkout("1299").buyerPays("300").adminAccepts().is("completed", "funded");
        Deal order = market.checkout("1300")
                .buyerPays("300")
                .adminAccepts()
                .adminAccepts()
                .is("pending", "partial");
        assertThat(Acceptance.of(order.now()).awaitsSecondAdmin()).isTrue();

        market.service.escrows().accept(BO, order.id(), null, "Agreed");

        order.is("completed", "funded").has("held 300");
    }

    @Test
    void aLeakedLinkCannotUseUpTheBuyersEdits() {
        Deal order = market.directCheckout("100");
        Command link = Market.as(order.id(), Actor.Role.LINK);
        market.service.refundAddresses().state(link, order.id(), STRANGER, null);
        refused(
                "too_many_changes",
                () -> IntStream.range(0, 30)
                        .forEach(i -> market.service
                                .hints()
                                .noteClaim(link, order.id(), Networks.address("claim " + i), null)));

        assertThat(order.buyerStatesRefundAddress()
                        .signedBy(BUYERS_WALLET)
                        .now()
                        .refundAddress())
                .contains(REFUND_ADDRESS);
    }

    @Test
    void buyerAndSellerEachHaveTheirOwnMetadata() {
        Deal order = market.fundedOrder("100");
        String large = '"' + "x".repeat(16_000) + '"';
        sets(BUYER, order, Map.of("note", "1"));

        refused("forbidden", () -> sets(SELLER, order, Map.of("note", "2")));
        sets(SELLER, order, Map.of("note", "1", "tracking", large));
        refused(
                "too_many_changes",
                () -> IntStream.range(0, 30).forEach(i -> sets(SELLER, order, Map.of("step", "" + i))));
        refused("forbidden", () -> sets(BUYER, order, Map.of("tracking", "2")));
        sets(BUYER, order, Map.of("note", large));

        assertThat(order.now().metadata()).containsEntry("note", large).containsEntry("tracking", large);
    }

    private Payout releasedBy(Command admin, Deal order) {
        return new Payout(
                market,
                market.service.payouts().create(admin, order.id(), RELEASE).id());
    }

    private void sets(Command who, Deal order, Map<String, String> entries) {
        market.service.intents().setMetadata(who, order.id(), entries);
    }
}
