package dev.holdfast.core.scenario;

import static dev.holdfast.core.scenario.Market.ADA;
import static dev.holdfast.core.scenario.Market.BUYER;
import static dev.holdfast.core.scenario.Market.BUYERS_WALLET;
import static dev.holdfast.core.scenario.Market.STRANGER;
import static dev.holdfast.core.scenario.Market.USDT;
import static dev.holdfast.core.scenario.Market.usdt;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.core.Holdfast;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.payin.DirectPayments;
import dev.holdfast.core.domain.payin.IntentRequest;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.memory.Call;
import dev.holdfast.core.memory.MemoryChain;
import dev.holdfast.core.memory.Networks;
import dev.holdfast.core.memory.World;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** Transfers straight to the escrow wallet, which everyone shares. */
class DirectPaymentTest extends Scenario {
    @Test
    void aTransferFromAWalletThatSignedFundsThePaymentWithNoHashReported() {
        var order = market.directCheckout("100").signedBy(BUYERS_WALLET);
        order.buyerSends("100");
        market.poll();
        order.is("processing", "unfunded");
        market.settles();
        order.is("completed", "funded").buyerConfirmsDelivery().release().sendAndSettle();
        order.has("released 97.5", "platform_fee 2.5");
    }

    @Test
    void anUnsignedTransferWaitsInReviewUntilItsSenderSigns() {
        var order = market.directCheckout("100");
        var hash = order.buyerSends("100");
        market.pollerMovesOn();
        order.buyerReports(hash).is("pending", "unfunded").hasNothing();
        assertThat(market.review()).containsExactly(Finding.Kind.UNCLAIMED_TRANSFER);
        order.signedBy(BUYERS_WALLET);
        assertThat(market.review()).isEmpty();
        order.is("completed", "funded").has("held 100");
    }

    @Test
    void aTransferThatThePollerBooksAfterALateSignatureLeavesReview() {
        var order = market.directCheckout("100").buyerPays("100").signedBy(BUYERS_WALLET);
        market.poll();
        assertThat(market.review()).isEmpty();
        order.has("held 100");
    }

    @Test
    void anAdminCanAssignAnUnsignedTransfer() {
        var order = market.directCheckout("100");
        var hash = order.buyerSends("100");
        refused("not_final", () -> order.adminAccepts(hash));
        market.settles();
        order.buyerReports(hash).adminAccepts();
        assertThat(market.review()).isEmpty();
        order.is("completed", "funded").has("held 100");
    }

    @Test
    void nobodyCanClaimAnothersTransaction() {
        var thief = market.directCheckout("100").signedBy(STRANGER);
        var victim = market.directCheckout("100");
        var hash = victim.buyerSends("100");
        market.settles();
        thief.buyerReports(hash);
        var victimsSignature = MemoryChain.signature(BUYERS_WALLET, DirectPayments.claimMessage(victim.now()));
        refused(
                "bad_signature",
                () -> market.service.hints().provePayer(BUYER, thief.id(), victimsSignature, List.of(BUYERS_WALLET)));
        victim.signedBy(BUYERS_WALLET).buyerReports(hash).has("held 100");
        thief.hasNothing();
    }

    @Test
    void oneTransferPaysOneOrderEvenWhenTwoClaimItAtOnce() {
        var one = market.directCheckout("100").signedBy(BUYERS_WALLET);
        var other = market.directCheckout("100").signedBy(BUYERS_WALLET);
        var hash = one.buyerSends("100");
        market.chain.mineToFinality();
        market.justBefore("claims.claim", () -> other.buyerReports(hash));
        one.buyerReports(hash);
        market.poll();
        refused("tx_mismatch", () -> one.buyerReports(hash));
        refused("tx_mismatch", () -> one.adminAccepts(hash));
        one.hasNothing();
        other.has("held 100");
    }

    @Test
    void oneTransactionCanPayTwoOrders() {
        var one = market.directCheckout("100").signedBy(BUYERS_WALLET);
        var other = market.directCheckout("60").signedBy(BUYERS_WALLET);
        market.transfer(BUYERS_WALLET, Networks.ESCROW_WALLET, usdt("60"), usdt("100"));
        market.settles();
        one.has("held 100");
        other.has("held 60");
    }

    @Test
    void aCrashBetweenTheClaimsOfOneTransactionStrandsNoTransfer() {
        var order = market.directCheckout("100").signedBy(BUYERS_WALLET);
        var hash = market.transfer(BUYERS_WALLET, Networks.ESCROW_WALLET, usdt("50"), usdt("30"), usdt("20"));
        market.pollerMovesOn();

        market.crashesAfterOne("claims.claim", () -> order.buyerReports(hash));
        market.poll();

        order.is("completed", "funded").has("held 100");
        assertThat(market.review()).isEmpty();
    }

    @Test
    void anAdminCanFinishAnAssignmentThatCrashedBetweenItsClaims() {
        var order = market.directCheckout("100");
        var hash = market.transfer(BUYERS_WALLET, Networks.ESCROW_WALLET, usdt("60"), usdt("40"));
        market.pollerMovesOn();

        market.crashesAfterOne("claims.claim", () -> order.adminAccepts(hash));
        market.poll();
        order.has("held 60").adminAccepts(hash);

        order.is("completed", "funded").has("held 100");
    }

    @Test
    void aShortPaymentDoesNotTakeAStrangersTransferFromTheSameTransaction() {
        var order = market.directCheckout("100").signedBy(BUYERS_WALLET);
        var hash = market.chain.send(
                STRANGER,
                List.of(
                        new Call.Send(BUYERS_WALLET, Networks.ESCROW_WALLET, usdt("60")),
                        new Call.Send(STRANGER, Networks.ESCROW_WALLET, usdt("40"))));
        market.pollerMovesOn();

        order.buyerReports(hash).buyerReports(hash).has("held 60");
    }

    @Test
    void aSweepIsNotAPayment() {
        var swept = market.fundedOrder("100");
        var order = market.directCheckout("100").signedBy(BUYERS_WALLET);
        var hash = market.chain.send(BUYERS_WALLET, List.of(new Call.Sweep(swept.id(), USDT)));
        market.settles();
        refused("tx_mismatch", () -> order.buyerReports(hash));
        refused("tx_mismatch", () -> order.adminAccepts(hash));
        assertThat(market.review()).isEmpty();
        order.hasNothing();
    }

    @Test
    void aTransferOlderThanTheDeploymentIsNotAPayment() {
        var world = new World(new SplittableRandom(1), List.of(Networks.BSC));
        var chain = world.chain("bsc").truth();
        var hash =
                chain.send(BUYERS_WALLET, List.of(new Call.Send(BUYERS_WALLET, Networks.ESCROW_WALLET, usdt("100"))));
        chain.mineToFinality();
        var service = Holdfast.on(world.ports(), new Settings().policy());
        var id = service.intents()
                .create(
                        BUYER,
                        new IntentRequest(
                                "template-checkout-1",
                                null,
                                "seller",
                                new BigDecimal("100"),
                                null,
                                "bsc",
                                "USDT",
                                Provider.MANUAL,
                                null,
                                Map.of(),
                                ""))
                .id();
        refused("tx_mismatch", () -> service.hints().report(BUYER, id, hash, null));
        refused("tx_mismatch", () -> service.escrows().accept(ADA, id, hash, "The buyer insists"));
        assertThat(service.orders().payment(ADA.actor(), id).funds().paid()).isEqualTo(usdt("0"));
    }

    @Test
    void anAnonymousCallbackBooksOnlyWhatTheChainProves() {
        var unsigned = market.directCheckout("100");
        var order = market.checkout("100");
        var hashes = List.of(unsigned.buyerSends("100"), order.buyerSends("100"));
        market.chain.mineToFinality();
        for (var id : List.of(unsigned.id(), order.id(), "0".repeat(24))) {
            hashes.forEach(hash -> market.service.hints().reportAnonymously("callback", id, hash));
        }
        unsigned.hasNothing();
        order.has("held 100");
    }
}
