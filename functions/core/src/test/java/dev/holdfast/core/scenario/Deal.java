package dev.holdfast.core.scenario;

import static dev.holdfast.core.scenario.Market.ADA;
import static dev.holdfast.core.scenario.Market.BUYER;
import static dev.holdfast.core.scenario.Market.usdt;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Proof;
import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TransferId;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.escrow.Adjustment;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.ledger.Funds;
import dev.holdfast.core.domain.order.Arrival;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentState;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.Safety;
import dev.holdfast.core.domain.payin.Crediting;
import dev.holdfast.core.domain.payin.DirectPayments;
import dev.holdfast.core.domain.payout.PayoutRequest;
import dev.holdfast.core.domain.review.ReviewItem;
import dev.holdfast.core.memory.Call;
import dev.holdfast.core.memory.MemoryChain;
import dev.holdfast.core.port.store.TransferClaims;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** One payment, and what people do with it. */
public record Deal(Market market, String id) {
    public Payment now() {
        return market.service.orders().payment(ADA.actor(), id);
    }

    public Order order() {
        return market.service.orders().read(now().orderId());
    }

    public Address address() {
        return now().rail().receiver();
    }

    /** Mined, but neither final nor seen. */
    public TxHash buyerSends(String amount) {
        return market.transfer(Market.BUYERS_WALLET, address(), usdt(amount));
    }

    /** Final, and seen by the poller. */
    public Deal buyerPays(String amount) {
        buyerSends(amount);
        market.settles();
        return this;
    }

    public Deal buyerReports(TxHash hash) {
        market.service.hints().report(BUYER, id, hash, null);
        return this;
    }

    public Deal signedBy(Address wallet) {
        market.service
                .hints()
                .provePayer(
                        BUYER, id, MemoryChain.signature(wallet, DirectPayments.claimMessage(now())), List.of(wallet));
        return this;
    }

    public Deal buyerCancels() {
        market.service.intents().cancel(BUYER, id);
        return this;
    }

    public Deal buyerStatesRefundAddress() {
        market.service.refundAddresses().state(BUYER, id, Market.REFUND_ADDRESS, null);
        return this;
    }

    public Deal ships() {
        market.service.escrows().ship(Market.BACKEND, id);
        return this;
    }

    public Deal isSwept() {
        market.chain.send(
                Market.STRANGER,
                List.of(new Call.Sweep(id, Market.USDT, now().rail().wallet())));
        market.settles();
        return this;
    }

    /** Books a transaction's first transfer as a release without pinned ids did, under a node's index. */
    public Deal wasBookedUnpinned(TxHash hash, long logIndex) {
        Receipt receipt = market.chain.receipt(hash).orElseThrow();
        Transfer transfer = Proof.in(receipt, address()).get(0).logged().under(new TransferId("bsc", hash, logIndex));
        Arrival arrival = new Arrival(
                transfer, receipt.block().hash(), receipt.block().time(), 1, new Safety(Map.of(), null), null);
        market.world.ports().keys().claims().claim(transfer.id(), new TransferClaims.Claim(now().orderId(), id, false));
        market.service.orders().update(id, ADA, (order, payment, now) -> Crediting.receive(order, payment, arrival));
        return this;
    }

    public Deal buyerConfirmsDelivery() {
        market.service.escrows().deliver(BUYER, id);
        return this;
    }

    public Deal buyerDisputes() {
        market.service.escrows().dispute(BUYER, id, "Not as described");
        return this;
    }

    public Deal resolve(String forSeller, String forBuyer) {
        market.service.escrows().resolve(ADA, id, new BigDecimal(forSeller), new BigDecimal(forBuyer), "Heard both");
        return this;
    }

    public Deal adminAccepts() {
        return adminAccepts(null);
    }

    public Deal adminAccepts(TxHash hash) {
        market.service.escrows().accept(ADA, id, hash, "Good enough");
        return this;
    }

    public Deal adjust(String amount, Account from, Account to) {
        market.service
                .escrows()
                .adjust(ADA, id, new Adjustment(from, to, new BigDecimal(amount), null, null, "A correction"));
        return this;
    }

    public Order.Status orderStatus() {
        return order().status();
    }

    public Payout release() {
        return release(null);
    }

    public Payout release(String amount) {
        return payOut(Plan.Kind.RELEASE, Plan.Method.TELLER, amount, null);
    }

    public Payout releasePlainly(String amount) {
        return payOut(Plan.Kind.RELEASE, Plan.Method.ADMIN_WALLET, amount, null);
    }

    public Payout refund() {
        return refund(null);
    }

    public Payout refund(String amount) {
        return payOut(Plan.Kind.REFUND, Plan.Method.TELLER, amount, null);
    }

    public Payout refundSurplus() {
        return payOut(Plan.Kind.REFUND, Plan.Method.TELLER, null, Plan.Source.SURPLUS);
    }

    public Payout confirmRelease(TxHash hash) {
        return new Payout(
                market,
                market.service
                        .confirmations()
                        .confirm(ADA, id, Plan.Kind.RELEASE, hash)
                        .id());
    }

    public List<ReviewItem.Kind> needsAttention() {
        return ReviewItem.in(now()).stream().map(ReviewItem::kind).toList();
    }

    /** Its status and escrow state, as the API spells them. */
    public Deal is(String status, String escrowState) {
        PaymentState state = now().state();
        assertThat(List.of(lower(state.status()), lower(state.escrowState()))).containsExactly(status, escrowState);
        return this;
    }

    /** Every account that is not empty, such as {@code "held 100", "surplus 30"}. Other assets are named. */
    public Deal has(String... balances) {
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

    public Deal hasNothing() {
        return has();
    }

    public static String lower(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }

    private Payout payOut(Plan.Kind kind, Plan.Method method, String amount, Plan.Source source) {
        PayoutRequest request = new PayoutRequest(
                kind, method, amount == null ? null : new BigDecimal(amount), source, null, null, null, "As agreed");
        return new Payout(
                market, market.service.payouts().create(ADA, id, request).id());
    }
}
