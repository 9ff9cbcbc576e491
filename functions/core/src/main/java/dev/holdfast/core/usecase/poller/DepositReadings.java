package dev.holdfast.core.usecase.poller;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Rail;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.Teller;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** What the Tellers say of deposit addresses at one block. Each is asked about once. */
public final class DepositReadings {
    private final Chain chain;
    private final long block;
    private final Map<Address, Boolean> deployed = new HashMap<>();
    private final Map<Asset, Map<String, Teller.Deposit>> readings = new HashMap<>();

    public DepositReadings(Chain chain, long block) {
        this.chain = chain;
        this.block = block;
    }

    /** All readings of the asset so far, by payment id. A payment without a deposit address has none. */
    public Map<String, Teller.Deposit> read(Asset asset, List<Payment> payments) {
        Map<String, Teller.Deposit> known = readings.computeIfAbsent(asset, first -> new HashMap<>());
        Map<Address, List<String>> unreadByTeller = payments.stream()
                .filter(payment -> payment.rail().hasDepositAddress() && !known.containsKey(payment.id()))
                .collect(Collectors.groupingBy(
                        payment -> payment.rail().teller(),
                        LinkedHashMap::new,
                        Collectors.mapping(Payment::id, Collectors.toList())));
        unreadByTeller.forEach((teller, ids) -> {
            List<Teller.Deposit> deposits = chain.teller(teller).deposits(asset, ids, block);
            for (int i = 0; i < ids.size(); i++) known.put(ids.get(i), deposits.get(i));
        });
        return Collections.unmodifiableMap(known);
    }

    /** Like {@link #read}, for payments of any chain. One whose Teller is not on this chain has no reading. */
    public Map<String, Teller.Deposit> readWhereDeployed(Asset asset, List<Payment> payments) {
        return read(
                asset,
                payments.stream()
                        .filter(payment -> hasTellerHere(payment.rail()))
                        .toList());
    }

    private boolean hasTellerHere(Rail rail) {
        return rail.hasDepositAddress()
                && deployed.computeIfAbsent(
                        rail.teller(), teller -> chain.teller(teller).isDeployedFor(rail.escrowWallet()));
    }
}
