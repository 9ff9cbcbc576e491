package dev.holdfast.simulator.scenario;

import static dev.holdfast.simulator.scenario.Market.ADA;
import static dev.holdfast.simulator.scenario.Market.BUYER;
import static dev.holdfast.simulator.scenario.Market.usdt;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.core.chain.Address;
import dev.holdfast.core.chain.TxHash;
import dev.holdfast.core.escrow.Adjustment;
import dev.holdfast.core.ledger.Account;
import dev.holdfast.core.ledger.Funds;
import dev.holdfast.core.order.Attention;
import dev.holdfast.core.order.Order;
import dev.holdfast.core.order.Payment;
import dev.holdfast.core.order.Plan;
import dev.holdfast.core.order.Standing;
import dev.holdfast.core.payin.WalletTransfers;
import dev.holdfast.core.payout.PayoutRequest;
import dev.holdfast.simulator.memory.MemoryChain;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** One payment, and what people do with it. */
record Deal(Market market, String id) {
    Payment now() {
        return market.service.orders().payment(ADA.actor(), id);
    }

    Order order() {
        return market.service.orders().read(now().orderId());
    }

    Address address() {
        return now().rail().receiver();
    }

    /** Mined, but neither final nor seen. */
    TxHash buyerSends(String amount) {
        return market.transfer(Market.BUYERS_WALLET, address(), usdt(amount));
    }

    /** Final, and seen by the poller. */
    Deal buyerPays(String amount) {
        buyerSends(amount);
        market.settles();
        return this;
    }

    Deal buyerReports(TxHash hash) {
        market.service.hints().report(BUYER, id, hash, null);
        return this;
    }

    Deal signedBy(Address wallet) {
        market.service
                .hints()
                .provePayer(
                        BUYER, id, MemoryChain.signature(wallet, WalletTransfers.claimMessage(now())), List.of(wallet));
        return this;
    }

    Deal buyerCancels() {
        market.service.intents().cancel(BUYER, id);
        return this;
    }

    Deal buyerStatesRefundAddress() {
        market.service.intents().stateRefundAddress(BUYER, id, Market.REFUND_ADDRESS);
        return this;
    }

    Deal ships() {
        market.service.escrows().ship(Market.BACKEND, id);
        return this;
    }

    Deal buyerConfirmsDelivery() {
        market.service.escrows().deliver(BUYER, id);
        return this;
    }

    Deal buyerDisputes() {
        market.service.escrows().dispute(BUYER, id, "Not as described");
        return this;
    }

    Deal resolve(String forSeller, String forBuyer) {
        market.service.escrows().resolve(ADA, id, new BigDecimal(forSeller), new BigDecimal(forBuyer), "Heard both");
        return this;
    }

    Deal adminAccepts() {
        return adminAccepts(null);
    }

    Deal adminAccepts(TxHash hash) {
        market.service.escrows().accept(ADA, id, hash, "Good enough");
        return this;
    }

    Deal adjust(String amount, Account from, Account to) {
        market.service
                .escrows()
                .adjust(ADA, id, new Adjustment(from, to, new BigDecimal(amount), null, null, "A correction"));
        return this;
    }

    Order.Status orderStatus() {
        return order().status();
    }

    Slip release() {
        return release(null);
    }

    Slip release(String amount) {
        return payOut(Plan.Kind.RELEASE, Plan.Method.TELLER, amount, null);
    }

    Slip releasePlainly(String amount) {
        return payOut(Plan.Kind.RELEASE, Plan.Method.ADMIN_WALLET, amount, null);
    }

    Slip refund() {
        return refund(null);
    }

    Slip refund(String amount) {
        return payOut(Plan.Kind.REFUND, Plan.Method.TELLER, amount, null);
    }

    Slip refundSurplus() {
        return payOut(Plan.Kind.REFUND, Plan.Method.TELLER, null, Plan.Source.SURPLUS);
    }

    Slip confirmRelease(TxHash hash) {
        return new Slip(
                market,
                market.service
                        .settlements()
                        .confirm(ADA, id, Plan.Kind.RELEASE, hash)
                        .id());
    }

    List<Attention.Kind> needsAttention() {
        return Attention.in(now()).stream().map(Attention::kind).toList();
    }

    /** Its status and escrow state, as the API spells them. */
    Deal is(String status, String escrowState) {
        Standing standing = now().standing();
        assertThat(List.of(lower(standing.status()), lower(standing.escrowState())))
                .containsExactly(status, escrowState);
        return this;
    }

    /** Every account that is not empty, such as {@code "held 100", "surplus 30"}. Other assets are named. */
    Deal has(String... balances) {
        Payment payment = now();
        List<String> found = new ArrayList<>();
        for (Funds funds : payment.allFunds()) {
            funds.balances().forEach((account, money) -> {
                if (money.isPositive())
                    found.add(lower(account) + " " + (money.asset().equals(payment.asset()) ? money.plain() : money));
            });
        }
        assertThat(found).containsExactlyInAnyOrder(balances);
        return this;
    }

    Deal hasNothing() {
        return has();
    }

    static String lower(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }

    private Slip payOut(Plan.Kind kind, Plan.Method method, String amount, Plan.Source source) {
        PayoutRequest request = new PayoutRequest(
                kind, method, amount == null ? null : new BigDecimal(amount), source, null, null, null, "As agreed");
        return new Slip(
                market, market.service.payouts().create(ADA, id, request).id());
    }
}
