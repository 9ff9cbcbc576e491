package dev.holdfast.core.domain.chain;

import dev.holdfast.core.domain.money.Money;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;

/** A non-zero Transfer log of one of the network's listed tokens, or a provider's report of money that moved. */
public record Transfer(TransferId id, Address from, Address to, Money amount, long blockNumber) {
    /** What every node says of it, wherever its transaction is mined. Two logs of one transaction can share this. */
    public String content() {
        return String.join(
                ":",
                id.network(),
                id.txHash().value(),
                from.value(),
                to.value(),
                amount.asset().token(),
                amount.units().toString());
    }

    public Transfer under(TransferId other) {
        return new Transfer(other, from, to, amount, blockNumber);
    }

    /** In the order of their first logs. */
    public static Collection<List<Transfer>> byTransaction(List<Transfer> transfers) {
        return transfers.stream()
                .collect(Collectors.groupingBy(
                        transfer -> transfer.id().txHash(), LinkedHashMap::new, Collectors.toList()))
                .values();
    }
}
