package dev.holdfast.core.audit;

import dev.holdfast.core.chain.Address;
import dev.holdfast.core.chain.Chain;
import dev.holdfast.core.chain.Teller;
import dev.holdfast.core.money.Asset;
import dev.holdfast.core.order.Payment;
import dev.holdfast.core.order.Rail;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** What the Tellers say of deposit addresses at one final block. That cannot change, so each is asked about once. */
final class DepositReadings {
    private final Chain chain;
    private final long block;
    private final Map<Address, Boolean> deployed = new HashMap<>();
    private final Map<Asset, Map<String, Teller.Deposit>> readings = new HashMap<>();

    DepositReadings(Chain chain, long block) {
        this.chain = chain;
        this.block = block;
    }

    /** All readings of the asset so far, by payment id. A payment whose Teller is not on this chain has none. */
    Map<String, Teller.Deposit> read(Asset asset, List<Payment> payments) {
        Map<String, Teller.Deposit> known = readings.computeIfAbsent(asset, first -> new HashMap<>());
        Map<Address, List<Payment>> unreadByTeller = payments.stream()
                .filter(payment -> !known.containsKey(payment.id()))
                .collect(Collectors.groupingBy(
                        payment -> payment.rail().teller(), LinkedHashMap::new, Collectors.toList()));
        for (List<Payment> group : unreadByTeller.values()) {
            Rail rail = group.get(0).rail();
            Teller teller = chain.teller(rail.teller());
            if (!deployed.computeIfAbsent(rail.teller(), address -> teller.isDeployedFor(rail.escrowWallet())))
                continue;
            List<String> ids = group.stream().map(Payment::id).toList();
            List<Teller.Deposit> deposits = teller.deposits(asset, ids, block);
            for (int i = 0; i < ids.size(); i++) known.put(ids.get(i), deposits.get(i));
        }
        return Collections.unmodifiableMap(known);
    }
}
