package dev.holdfast.core.scenario;

import static dev.holdfast.core.scenario.Market.ADA;
import static dev.holdfast.core.scenario.Market.BACKEND;
import static dev.holdfast.core.scenario.Market.BO;
import static dev.holdfast.core.scenario.Market.BUYER;
import static dev.holdfast.core.scenario.Market.BUYERS_WALLET;
import static dev.holdfast.core.scenario.Market.ETHEREUM_USDT;
import static dev.holdfast.core.scenario.Market.REFUND_ADDRESS;
import static dev.holdfast.core.scenario.Market.SELLERS_WALLET;
import static dev.holdfast.core.scenario.Market.STRANGER;
import static dev.holdfast.core.scenario.Market.USDT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.escrow.Adjustment;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.order.Offer;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.memory.Networks;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Each party gets what the order gave or awarded them, at an address that is theirs. */
class EntitlementTest extends Scenario {

    private static final Address NEW_WALLET = Networks.address("new wallet");

    @Test
    void afterARulingForTheSellerTheBuyerGetsOnlyTheirOverpayment() {
        Deal order = market.checkout("100")
                .buyerPays("130")
                .buyerStatesRefundAddress()
                .buyerDisputes()
                .resolve("100", "0");

        order.refund().sendAndSettle();

        market.chainShows(REFUND_ADDRESS, "30");
        refused("exceeds_balance", order::refund);
        order.has("releasable 100", "refunded 30");
    }

    @Test
    void nothingFromBeforeARulingUndoesIt() {
        Deal order = market.fundedOrder("2000").buyerConfirmsDelivery();
        Payout refund = order.refund("400");
        Adjustment writeOff = new Adjustment(
                Account.RELEASABLE, Account.REFUNDED, new BigDecimal("1000"), null, null, "Refunded by hand");
        market.service.escrows().adjust(ADA, order.id(), writeOff);
        order.buyerDisputes();
        refund.sendAndSettle().is("cancelled");
        order.resolve("1600", "400");

        refused("wrong_state", refund::retry);
        market.service.escrows().adjust(BO, order.id(), writeOff);

        order.has("releasable 1600", "surplus 400");
    }

    @Test
    void nothingGoesToAnAddressThatIsBeingReplaced() {
        Deal order = market.deliveredOrder("100");
        Payout before = order.release("40");
        market.service.destinations().attest(ADA, "seller", "bsc", NEW_WALLET, "They lost the old one");

        refused("destination_changing", order::release);
        assertThat(before.blocker()).contains("destination_changing");
        market.world.pass(Duration.ofHours(24));
        refused("destination_changing", before::retry);
        order.release().sendAndSettle();

        market.chainShows(NEW_WALLET, "58.5");
    }

    @Test
    void aFrozenRecipientIsNamedAndHoldsUpNobodyElse() {
        Payout release = market.deliveredOrder("100").release();
        Payout refund = market.fundedOrder("100").refund();
        market.chain.freeze(USDT, SELLERS_WALLET);

        assertThatThrownBy(() -> market.service
                        .payouts()
                        .requirePayableTogether(ADA.actor(), List.of(refund.now(), release.now())))
                .hasMessageContaining(release.id())
                .hasMessageNotContaining(refund.id());
        assertThat(market.finding(Finding.Kind.PAYOUT_REFUSED).detail()).startsWith("recipient_frozen");
        refused("recipient_frozen", market.deliveredOrder("100")::release);
        refund.retry().sendAndSettle().is("settled");
    }

    @Test
    void aContractWalletIsRefundedOnlyWhereItExists() {
        Deal order = market.checkout("100").buyerStatesRefundAddress();
        Command link = Market.as(order.id(), Actor.Role.LINK);
        market.transfer(BUYERS_WALLET, order.address(), ETHEREUM_USDT.exactly(new BigDecimal("100"), "amount"));
        market.settles();
        refused("forbidden", () -> states(link, order, STRANGER, "ethereum"));
        market.bsc.contracts().wallets.add(REFUND_ADDRESS);

        refused("refund_address_missing", order::refund);
        assertThat(market.service.refundAddresses().missingOn(order.now())).containsExactly("ethereum");
        states(link, order, STRANGER, "ethereum");
        Payout stolen = order.refund();
        order.buyerStatesRefundAddress();
        stolen.is("cancelling").sendAndSettle();
        states(BUYER, order, NEW_WALLET, "Ethereum");

        assertThat(order.refund().now().plan().recipient()).isEqualTo(NEW_WALLET);
        assertThat(order.now().refundAddress()).contains(REFUND_ADDRESS);
    }

    @Test
    void feesDoNotGoToAContractWalletOfAnotherChain() {
        Deal order = market.deliveredOrder("100");
        order.release().sendAndSettle();
        market.world.chain("ethereum").contracts().wallets.add(Market.FEE_WALLET);

        refused(
                "recipient_refused",
                () -> market.service
                        .fees()
                        .withdraw(ADA, USDT, List.of(order.order().id())));
    }

    @Test
    void anIntentWithoutMoneyClosesWhenItsOfferChanges() {
        Deal unpaid = market.checkout("100");
        Deal begun = market.checkout("100").buyerPays("40");
        Deal unchanged = market.checkout("100");

        registersAgain(unpaid, "150");
        registersAgain(begun, "150");
        registersAgain(unchanged, "100.00");

        unpaid.buyerPays("100").is("cancelled", "cancelled").has("surplus 100");
        begun.buyerPays("60").has("held 100");
        unchanged.buyerPays("100").has("held 100");
    }

    @Test
    void soDoesOneWhoseOnlyTransferWasReorganisedAway() {
        Deal order = market.checkout("100");
        order.buyerSends("5");
        market.poll();
        registersAgain(order, "150");
        market.chain.reorganise(1);
        market.poll();

        order.buyerPays("100").has("surplus 100");
    }

    private void states(Command who, Deal order, Address address, String network) {
        market.service.refundAddresses().state(who, order.id(), address, network);
    }

    private void registersAgain(Deal order, String price) {
        market.service
                .intents()
                .register(
                        BACKEND,
                        order.order().id().purchaseRequestId(),
                        "buyer",
                        List.of(new Offer("offer", "seller", new BigDecimal(price), "USDT")));
    }
}
