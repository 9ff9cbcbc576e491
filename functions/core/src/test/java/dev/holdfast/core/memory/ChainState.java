package dev.holdfast.core.memory;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.port.chain.Teller;
import java.util.HashMap;
import java.util.Map;

/** Balances, the escrow wallets' nonces and the Teller's storage after one block. It never changes once mined. */
final class ChainState {
    private record Holding(Asset asset, Address holder) {}

    private final Map<Holding, Money> balances = new HashMap<>();
    private final Map<Holding, Money> swept = new HashMap<>();
    final Map<String, Teller.Use> uses = new HashMap<>();
    final Map<String, TxHash> usedIn = new HashMap<>();
    final Map<Address, Long> nonces = new HashMap<>();

    ChainState copy() {
        ChainState copy = new ChainState();
        copy.balances.putAll(balances);
        copy.swept.putAll(swept);
        copy.uses.putAll(uses);
        copy.usedIn.putAll(usedIn);
        copy.nonces.putAll(nonces);
        return copy;
    }

    Money balance(Asset asset, Address holder) {
        return balances.getOrDefault(new Holding(asset, holder), asset.zero());
    }

    long spentNonces(Address wallet) {
        return nonces.getOrDefault(wallet, 0L);
    }

    Money swept(Asset asset, Address deposit) {
        return swept.getOrDefault(new Holding(asset, deposit), asset.zero());
    }

    /** Takes no more than the sender has, since outsiders' balances are not kept. */
    void move(Address from, Address to, Money amount) {
        balances.computeIfPresent(new Holding(amount.asset(), from), (holding, balance) -> balance.above(amount));
        balances.merge(new Holding(amount.asset(), to), amount, Money::plus);
    }

    void countSweep(Address deposit, Money amount) {
        swept.merge(new Holding(amount.asset(), deposit), amount, Money::plus);
    }
}
