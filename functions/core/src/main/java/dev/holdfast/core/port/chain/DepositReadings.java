package dev.holdfast.core.port.chain;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Wallet;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.payout.Backing;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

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
        Map<Address, List<String>> unreadByTeller = idsByTeller(payments.stream()
                .filter(payment -> payment.rail().hasDepositAddress() && !known.containsKey(payment.id())));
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
                        .filter(payment -> payment.rail().hasDepositAddress()
                                && isDeployed(payment.rail().wallet()))
                        .toList());
    }

    /** What backs each payment that has a reading. The addresses that hold something are swept in a simulation. */
    public Map<String, Backing> backings(Asset asset, List<Payment> payments) {
        Map<String, Teller.Deposit> deposits = readWhereDeployed(asset, payments);
        List<Payment> read = payments.stream()
                .filter(payment -> deposits.containsKey(payment.id()))
                .toList();
        Set<String> frozen = new HashSet<>();
        idsByTeller(read.stream()
                        .filter(payment -> requireNonNull(deposits.get(payment.id()))
                                .unswept()
                                .isPositive()))
                .forEach((teller, ids) -> frozen.addAll(chain.teller(teller).unsweepable(asset, ids, block)));
        Map<String, Backing> backings = new HashMap<>();
        for (Payment payment : read) {
            Teller.Deposit deposit = requireNonNull(deposits.get(payment.id()));
            backings.put(
                    payment.id(),
                    Backing.ofDeposit(
                            payment,
                            deposit.received(),
                            deposit.unswept(),
                            frozen.contains(payment.id()),
                            chain.network().wallets()));
        }
        return backings;
    }

    /** Whether the expected Teller is on this chain. It is asked once. */
    public boolean isDeployed(Wallet wallet) {
        return deployed.computeIfAbsent(
                wallet.teller(), teller -> chain.teller(teller).isDeployedFor(wallet.address()));
    }

    private static Map<Address, List<String>> idsByTeller(Stream<Payment> payments) {
        return payments.collect(Collectors.groupingBy(
                payment -> payment.rail().teller(),
                LinkedHashMap::new,
                Collectors.mapping(Payment::id, Collectors.toList())));
    }
}
