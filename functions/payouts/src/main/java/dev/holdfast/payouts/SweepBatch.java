package dev.holdfast.payouts;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.Teller;
import dev.holdfast.evm.Transactions;
import dev.holdfast.evm.UnsignedTransaction;
import dev.holdfast.store.views.UnsweptAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The first candidates that hold tokens now, all of one Teller. Those that are empty or frozen are passed over, so once a batch is
 * mined the same request gives the next.
 *
 * @param nextCursor set if candidates remain, for a caller who does not wait for that
 * @param missingTellers not deployed on this chain, so their addresses cannot be swept yet
 */
record SweepBatch(List<Holding> holdings, @Nullable String nextCursor, Set<Address> missingTellers) {
    private static final int CANDIDATES_PER_ROUND = 1_000;
    private static final int MAX_ROUNDS = 20;

    record Holding(UnsweptAddress deposit, Money amount) {}

    static SweepBatch choose(Chain chain, List<Asset> assets, Iterator<UnsweptAddress> candidates) {
        long head = chain.tip().head().number();
        List<Holding> holdings = new ArrayList<>();
        Set<Address> missing = new LinkedHashSet<>();
        String cursor = null;
        for (int round = 0; round < MAX_ROUNDS && candidates.hasNext(); round++) {
            List<UnsweptAddress> asked = new ArrayList<>();
            while (asked.size() < CANDIDATES_PER_ROUND && candidates.hasNext()) asked.add(candidates.next());
            Map<UnsweptAddress, Money> balances = balances(chain, head, assets, asked, missing);
            for (UnsweptAddress deposit : asked) {
                Money balance = balances.get(deposit);
                if (balance != null && balance.isPositive()) {
                    if (!fits(holdings, deposit)) return new SweepBatch(holdings, cursor, missing);
                    holdings.add(new Holding(deposit, balance));
                }
                cursor = deposit.cursor();
            }
        }
        return new SweepBatch(holdings, candidates.hasNext() ? cursor : null, missing);
    }

    List<UnsignedTransaction> transactions(Network network) {
        if (holdings.isEmpty()) return List.of();
        UnsweptAddress first = holdings.get(0).deposit();
        List<Transactions.Sweep> sweeps = holdings.stream()
                .map(holding -> new Transactions.Sweep(
                        holding.deposit().paymentId(), holding.amount().asset()))
                .toList();
        return List.of(Transactions.tellerSweep(network, first.escrowWallet(), first.teller(), sweeps));
    }

    private static boolean fits(List<Holding> holdings, UnsweptAddress deposit) {
        return holdings.isEmpty()
                || (holdings.size() < InstructionRoutes.MAX_BATCH
                        && holdings.get(0).deposit().teller().equals(deposit.teller()));
    }

    private static Map<UnsweptAddress, Money> balances(
            Chain chain, long block, List<Asset> assets, List<UnsweptAddress> deposits, Set<Address> missingTellers) {
        Map<UnsweptAddress, Money> balances = new HashMap<>();
        deposits.stream().collect(Collectors.groupingBy(UnsweptAddress::teller)).forEach((address, ofTeller) -> {
            Teller teller = chain.teller(address);
            if (!teller.isDeployedFor(ofTeller.get(0).escrowWallet())) {
                missingTellers.add(address);
                return;
            }
            for (Asset asset : assets) {
                List<UnsweptAddress> asked = ofTeller.stream()
                        .filter(deposit -> deposit.token().equals(asset.token()))
                        .toList();
                List<Teller.Deposit> found = teller.deposits(
                        asset, asked.stream().map(UnsweptAddress::paymentId).toList(), block);
                Map<String, Integer> holding = new HashMap<>();
                for (int i = 0; i < asked.size(); i++) {
                    if (found.get(i).unswept().isPositive())
                        holding.put(asked.get(i).paymentId(), i);
                }
                // One frozen address would revert the whole sweep.
                holding.keySet().removeAll(teller.unsweepable(asset, List.copyOf(holding.keySet()), block));
                holding.values()
                        .forEach(i -> balances.put(asked.get(i), found.get(i).unswept()));
            }
        });
        return balances;
    }
}
