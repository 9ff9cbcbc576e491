package dev.holdfast.store.dynamo;

import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Dust;
import dev.holdfast.core.port.store.DustStore;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One partition per payment, one row per transfer. */
record DynamoDustStore(Table table) implements DustStore {
    @Override
    public void add(String paymentId, Transfer transfer) {
        table.put(Table.Row.of(new Table.Key(partition(paymentId), transfer.id().toString()), transfer));
    }

    @Override
    public List<Dust> totals(String paymentId) {
        Map<Asset, Dust> totals = new LinkedHashMap<>();
        table.query(Table.Range.all(partition(paymentId)), Transfer.class)
                .forEach(transfer -> totals.merge(
                        transfer.amount().asset(),
                        new Dust(transfer.amount(), transfer.blockNumber()),
                        (sum, one) -> new Dust(
                                sum.total().plus(one.total()), Math.max(sum.throughBlock(), one.throughBlock()))));
        return List.copyOf(totals.values());
    }

    @Override
    public List<Transfer> addedFrom(String paymentId, String network, TxHash txHash) {
        return table.query(
                        Table.Range.beginningWith(partition(paymentId), network + ":" + txHash + ":"), Transfer.class)
                .toList();
    }

    private static String partition(String paymentId) {
        return "dust#" + paymentId;
    }
}
