package dev.holdfast.simulator.scenario;

import dev.holdfast.core.chain.TxHash;
import dev.holdfast.core.money.Asset;
import dev.holdfast.core.money.Money;
import dev.holdfast.core.order.Instruction;
import dev.holdfast.core.order.Payment;
import dev.holdfast.core.order.Provider;
import dev.holdfast.core.provider.Dispatch;
import dev.holdfast.core.provider.PayIn;
import dev.holdfast.core.provider.PayInStatus;
import dev.holdfast.core.provider.PaymentProvider;
import dev.holdfast.core.provider.PayoutStatus;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Stands in for SHKeeper, with invoices that an older system made. */
final class Custodian implements PaymentProvider {
    Dispatch dispatch = new Dispatch.Accepted("task");
    PayoutStatus payoutStatus = new PayoutStatus.Absent();

    private final Map<String, List<PayInStatus.Report>> deposits = new HashMap<>();

    void lists(String externalId, TxHash txHash, Money amount) {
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
        throw new UnsupportedOperationException("It makes no new invoices");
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
        return dispatch;
    }

    @Override
    public PayoutStatus getPayoutStatus(Instruction instruction) {
        return payoutStatus;
    }
}
