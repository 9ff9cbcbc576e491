package dev.holdfast.core.scenario;

import static dev.holdfast.core.scenario.Market.BO;
import static dev.holdfast.core.scenario.Market.BUYERS_WALLET;
import static dev.holdfast.core.scenario.Market.REFUND_ADDRESS;
import static dev.holdfast.core.scenario.Market.SELLERS_WALLET;
import static dev.holdfast.core.scenario.Market.STRANGER;
import static dev.holdfast.core.scenario.Market.usdt;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.order.Safety;
import dev.holdfast.core.domain.order.Safety.Check;
import dev.holdfast.core.domain.order.Safety.Result;
import dev.holdfast.core.domain.review.ReviewItem;
import dev.holdfast.core.memory.Blockchain;
import dev.holdfast.core.memory.Call;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class SafetyTest extends Scenario {
    @Test
    void everyCheckIsRecordedWithItsEvidence() {
        var order = market.fundedOrder("100");
        var arrival = order.now().arrivals().get(0);
        assertThat(arrival.safety().checks()).containsOnlyKeys(EnumSet.complementOf(EnumSet.of(Check.PROVIDER)));
        assertThat(arrival.safety().checks().values()).containsOnly(Result.PASSED);
        assertThat(arrival.blockHash())
                .isEqualTo(market.chain.block(arrival.transfer().blockNumber()).hash());
        assertThat(arrival.confirmations()).isGreaterThan(Blockchain.FINALITY_DEPTH);
        order.has("held 100");
    }

    @Test
    void aDeniedSendersMoneyIsBookedAndWaitsUntilAnAdminAcceptsIt() {
        market.configure(settings -> settings.denyList = Set.of(BUYERS_WALLET));
        var order = market.fundedOrder("100").is("confirmed", "unfunded").has("blocked 100");
        assertThat(safetyOf(order).blockerReason()).isEqualTo("deny_listed");
        assertThat(order.needsAttention()).containsExactly(ReviewItem.Kind.BLOCKED_MONEY);
        refused("not_funded", order::refund);
        market.later(PAST_THE_DEADLINE);
        order.is("confirmed", "unfunded")
                .adminAccepts()
                .is("completed", "funded")
                .has("held 100");
    }

    @Test
    void aSanctionedAccountBlocksEvenWhenItOnlySendsTheTransaction() {
        market.bsc.contracts().sanctioned.add(STRANGER);
        var order = market.checkout("100").buyerStatesRefundAddress();
        market.chain.send(STRANGER, List.of(new Call.Send(BUYERS_WALLET, order.address(), usdt("100"))));
        market.later(PAST_THE_DEADLINE);
        assertThat(safetyOf(order).blockerReason()).isEqualTo("sanctioned");
        order.has("blocked 100")
                .adjust("100", Account.BLOCKED, Account.SURPLUS)
                .refund()
                .sendAndSettle();
        order.is("refunded", "refunded").has("refunded 100");
    }

    @Test
    void blockedMoneyFromAStrangerDoesNotHoldUpAnHonestBuyer() {
        market.configure(settings -> settings.denyList = Set.of(STRANGER));
        var order = market.checkout("100");
        market.transfer(STRANGER, order.address(), usdt("5"));
        market.settles();
        order.is("pending", "unfunded")
                .buyerPays("100")
                .is("completed", "funded")
                .has("held 100", "blocked 5");
    }

    @Test
    void aSettingSaysWhetherAnOracleOutageBlocks() {
        market.bsc.contracts().oracleIsDown = true;
        var order = market.deliveredOrder("100");
        assertThat(safetyOf(order).checks()).containsEntry(Check.SANCTIONS, Result.UNAVAILABLE);
        market.configure(settings -> settings.oracleOutageBlocks = true);
        refused("sanctions_oracle_unavailable", order::release);
        order.has("releasable 100");
        market.fundedOrder("100").is("confirmed", "unfunded").has("blocked 100");
    }

    @Test
    void recipientsAreScreenedWhenAPayoutIsMadeAndAgainWhenItIsApproved() {
        var order = market.deliveredOrder("1500");
        var payout = order.release("1000");
        market.bsc.contracts().sanctioned.add(SELLERS_WALLET);
        market.configure(settings -> settings.denyList = Set.of(REFUND_ADDRESS));
        refused("recipient_blocked", () -> payout.approveAs(BO));
        refused("recipient_blocked", order::release);
        refused("recipient_blocked", order::refund);
        order.has("releasing 1000", "releasable 500");
    }

    @Test
    void nobodyIsGivenADepositAddressWhileTheTellerIsMissing() {
        market.bsc.contracts().tellerIsMissing = true;
        refused("teller_missing", () -> market.checkout("100"));
        market.bsc.contracts().tellerIsMissing = false;
        market.fundedOrder("100").has("held 100");
    }

    private static Safety safetyOf(Deal order) {
        return order.now().arrivals().get(0).safety();
    }
}
