package dev.holdfast.core.scenario;

import static dev.holdfast.core.scenario.Market.ADA;
import static dev.holdfast.core.scenario.Market.BUYER;
import static dev.holdfast.core.scenario.Market.REFUND_ADDRESS;
import static dev.holdfast.core.scenario.Market.SELLER;
import static dev.holdfast.core.scenario.Market.SELLERS_WALLET;
import static dev.holdfast.core.scenario.Market.USDT;
import static dev.holdfast.core.scenario.Market.intent;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.memory.MemoryChain;
import dev.holdfast.core.memory.Networks;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class RecipientTest extends Scenario {
    private static final Address NEW_WALLET = Networks.address("new wallet");

    @Test
    void aSellerIsPaidOnlyAfterProvingAnAddress() {
        var rival = Market.as("rival", Actor.Role.USER);
        var order = market.checkout(BUYER, intent(market.order("100", "USDT"), "rival", USDT, Provider.SCANNER))
                .buyerPays("77")
                .buyerConfirmsDelivery();
        refused("destination_unverified", order::release);
        refused(
                "bad_signature",
                () -> market.service.destinations().prove(rival, "bsc", NEW_WALLET, signature(SELLER, NEW_WALLET)));
        prove(rival, NEW_WALLET);
        order.release().sendAndSettle();
        market.chainShows(NEW_WALLET, "75.075");
        order.has("released 75.075", "platform_fee 1.925");
    }

    @Test
    void aChangedAddressCountsAfter24Hours() {
        var order = market.deliveredOrder("100");
        prove(SELLER, NEW_WALLET);
        market.later(Duration.ofHours(24).minusSeconds(1));
        refused("destination_changing", order::release);
        market.later(Duration.ofSeconds(1));
        order.release().sendAndSettle();
        market.chainShows(NEW_WALLET, "97.5");
        order.has("released 97.5", "platform_fee 2.5");
    }

    @Test
    void aSellerCanCallOffAChangeAndItsSignatureCannotBeUsedAgain() {
        var order = market.deliveredOrder("100");
        var old = signature(SELLER, NEW_WALLET);
        prove(SELLER, NEW_WALLET);
        prove(SELLER, SELLERS_WALLET);
        refused("bad_signature", () -> market.service.destinations().prove(SELLER, "bsc", NEW_WALLET, old));
        market.later(Duration.ofDays(2));
        order.release().sendAndSettle();
        market.chainShows(SELLERS_WALLET, "97.5");
    }

    @Test
    void aRefundGoesOnlyWhereTheBuyerSaidAndALinkCannotRedirectIt() {
        var order = market.checkout("100").buyerPays("100");
        refused("refund_address_missing", order::refund);
        var link = Market.as(order.id(), Actor.Role.LINK);
        refused("forbidden", () -> market.service.refundAddresses().state(ADA, order.id(), NEW_WALLET, null));
        market.service.refundAddresses().state(link, order.id(), REFUND_ADDRESS, null);
        refused("forbidden", () -> market.service.refundAddresses().state(link, order.id(), NEW_WALLET, null));
        order.refund().sendAndSettle();
        market.chainShows(REFUND_ADDRESS, "100");
        order.has("refunded 100");
    }

    @Test
    void addressesWhereMoneyWouldBeLostAreRefused() {
        var order = market.fundedOrder("100");
        for (var address : List.of(
                Address.ZERO,
                Networks.ETHEREUM.token("USDC").address(),
                Networks.TELLER,
                Networks.ESCROW_WALLET,
                order.address())) {
            refused(
                    "recipient_refused",
                    () -> market.service.refundAddresses().state(BUYER, order.id(), address, null));
            refused(
                    "recipient_refused",
                    () -> market.service.destinations().attest(ADA, "seller", "bsc", address, "Asked by mail"));
        }
        order.has("held 100");
    }

    private void prove(Command seller, Address address) {
        market.service.destinations().prove(seller, "bsc", address, signature(seller, address));
    }

    private String signature(Command seller, Address address) {
        return MemoryChain.signature(address, market.service.destinations().challenge(seller.actor(), "bsc", address));
    }
}
