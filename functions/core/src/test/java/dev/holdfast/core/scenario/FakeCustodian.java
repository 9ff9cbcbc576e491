package dev.holdfast.core.scenario;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.ledger.Custody;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Invoice;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.port.provider.Dispatch;
import dev.holdfast.core.port.provider.PayIn;
import dev.holdfast.core.port.provider.PayInStatus;
import dev.holdfast.core.port.provider.PaymentProvider;
import dev.holdfast.core.port.provider.PayoutStatus;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Stands in for SHKeeper. It is the only evidence for its invoices, unless they are in an asset that we read. */
public final class FakeCustodian implements PaymentProvider {
    public Dispatch dispatch = new Dispatch.Accepted("task");
    /** In whole tokens; null while it is offline. */
    public BigDecimal balance = new BigDecimal("1000000");

    public final List<String> sent = new ArrayList<>();
    public PayoutStatus payoutStatus = new PayoutStatus.Absent();

    private final Map<String, List<PayInStatus.Report>> deposits = new HashMap<>();

    public void lists(String externalId, TxHash txHash, Money amount) {
        deposits.computeIfAbsent(externalId, id -> new ArrayList<>())
                .add(new PayInStatus.Report(txHash, amount, PayInStatus.Depth.MINED, null));
    }

    @Override
    public Provider id() {
        return Provider.SHKEEPER;
    }

    @Override
    public boolean hasApi() {
        return true;
    }

    @Override
    public Asset assetOf(String network, String token) {
        return new Asset(network, token, 18);
    }

    @Override
    public PayIn createPayInIntent(PayIn.Order order) {
        return new PayIn(
                Custody.SHKEEPER,
                new Address("0xcccccccccccccccc" + order.paymentId()),
                new Invoice(order.paymentId(), null, null, null, List.of(), !order.weReadIt(), Map.of()));
    }

    @Override
    public PayInStatus getPayInStatus(Payment payment) {
        return getInvoiceStatus(payment.id());
    }

    @Override
    public PayInStatus getInvoiceStatus(String externalId) {
        return new PayInStatus(
                deposits.containsKey(externalId), false, Map.of(), deposits.getOrDefault(externalId, List.of()));
    }

    @Override
    public Dispatch send(List<Instruction> instructions) {
        instructions.forEach(instruction -> sent.add(instruction.id()));
        return dispatch;
    }

    @Override
    public Optional<Money> balanceOf(Asset asset) {
        return Optional.ofNullable(balance).map(tokens -> asset.exactly(tokens, "balance"));
    }

    @Override
    public PayoutStatus getPayoutStatus(Instruction instruction) {
        return payoutStatus;
    }
}
