package dev.holdfast.core.scenario;

import static dev.holdfast.core.scenario.Market.ADA;
import static dev.holdfast.core.scenario.Market.BACKEND;
import static dev.holdfast.core.scenario.Market.BO;
import static dev.holdfast.core.scenario.Market.BUYER;
import static dev.holdfast.core.scenario.Market.USDT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.core.Holdfast;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.ledger.Custody;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Call;
import dev.holdfast.core.domain.order.Offer;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.order.Route;
import dev.holdfast.core.domain.order.SigningTerms;
import dev.holdfast.core.domain.payout.PayoutRequest;
import dev.holdfast.core.memory.Networks;
import dev.holdfast.core.port.provider.PayIn;
import dev.holdfast.core.port.provider.PaymentProvider;
import dev.holdfast.core.port.provider.PayoutOrder;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A command that loses a race decides again. It asks a provider again only if the winner has changed the question. */
class LostRaceTest extends Scenario {
    private final List<String> asked = new ArrayList<>();

    @BeforeEach
    void connectProvider() {
        market.service = Holdfast.on(market.world.portsWith(new Router()), market.settings.policy());
    }

    @Test
    void aRuleThatCallsAPortFailsEveryScenario() {
        Deal deal = market.checkout("100");

        assertThatThrownBy(() -> market.service.orders().update(deal.id(), ADA, (order, payment, now) -> {
                    market.bsc.tip();
                    return Decision.nothing();
                }))
                .hasMessageStartingWith("A rule called");
    }

    @Test
    void anIntentKeepsItsInvoiceWhenAnotherOfferChanges() {
        String order = market.order("100", "USDT");
        market.justBefore("journal.append", () -> register(order, "100"));

        checkout(order).is("pending", "unfunded");

        assertThat(asked).containsExactly("invoice for 100");
    }

    @Test
    void anIntentIsPricedAgainWhenItsOwnOfferChanges() {
        String order = market.order("100", "USDT");
        market.justBefore("journal.append", () -> register(order, "150"));

        assertThat(checkout(order).now().terms().expected()).isEqualTo(Market.usdt("150"));
        assertThat(asked).containsExactly("invoice for 100", "invoice for 150");
    }

    @Test
    void aPayoutKeepsItsRouteWhenTheOrderIsShippedMeanwhile() {
        Deal deal = market.deliveredOrder("100");
        market.justBefore("journal.append", deal::ships);

        releaseThroughProvider(deal).is("ready");

        assertThat(asked).containsExactly("route for 97.5");
        deal.has("releasing 100");
    }

    @Test
    void aPayoutIsPlannedAgainWhenPartOfItsMoneyIsRefundedMeanwhile() {
        Deal deal = market.deliveredOrder("100");
        market.justBefore("journal.append", () -> deal.refund("60"));

        releaseThroughProvider(deal).is("ready");

        assertThat(asked).containsExactly("route for 97.5", "route for 39");
        deal.has("releasing 40", "refunding 60");
    }

    @Test
    void aRefundGoesToTheAddressThatTheBuyerStatedMeanwhile() {
        Deal deal = market.fundedOrder("100");
        Address newer = Networks.address("newer");
        market.justBefore(
                "journal.append", () -> market.service.refundAddresses().state(BUYER, deal.id(), newer, null));

        assertThat(deal.refund().now().plan().recipient()).isEqualTo(newer);
    }

    @Test
    void anApprovedPlainPayoutTakesTheNonceAfterOneThatWasApprovedMeanwhile() {
        Deal deal = market.deliveredOrder("3000");
        Payout first = deal.releasePlainly("1500");
        Payout second = deal.releasePlainly("1400");
        market.justBefore("journal.append", () -> first.approveAs(BO));

        second.approveAs(BO);

        assertThat(noncesOf(second).first()).isEqualTo(noncesOf(first).transfer() + 1);
    }

    private void register(String order, String price) {
        market.service
                .intents()
                .register(
                        BACKEND, order, "buyer", List.of(new Offer("offer", "seller", new BigDecimal(price), "USDT")));
    }

    private Deal checkout(String order) {
        return market.checkout(BUYER, Market.intent(order, "offer", USDT, Provider.REQUEST_NETWORK));
    }

    private Payout releaseThroughProvider(Deal deal) {
        var request =
                new PayoutRequest(Plan.Kind.RELEASE, Plan.Method.REQUEST_NETWORK, null, null, null, null, null, null);
        return new Payout(
                market, market.service.payouts().create(ADA, deal.id(), request).id());
    }

    private static SigningTerms.Nonces noncesOf(Payout payout) {
        return payout.now().signingTerms().orElseThrow().nonces();
    }

    /** A provider that makes something new at every call, as Request Network does. */
    private final class Router implements PaymentProvider {
        @Override
        public Provider id() {
            return Provider.REQUEST_NETWORK;
        }

        @Override
        public boolean hasApi() {
            return true;
        }

        @Override
        public Asset assetOf(String network, String token) {
            return USDT;
        }

        @Override
        public PayIn createPayInIntent(PayIn.Order order) {
            asked.add("invoice for " + order.amount().plain());
            return new PayIn(Custody.ESCROW_WALLET, Networks.ESCROW_WALLET, null);
        }

        @Override
        public Optional<Route> createReleaseInstruction(PayoutOrder order) {
            asked.add("route for " + order.amount().plain());
            String id = "request-" + asked.size();
            return Optional.of(new Route(id, id, id, USDT.zero(), List.of(new Call(Networks.address("proxy"), "0x"))));
        }
    }
}
