package dev.holdfast.providers.shkeeper;

import dev.holdfast.core.domain.money.Money;
import dev.holdfast.providers.wire.Document;
import java.math.BigDecimal;

/**
 * What the shared wallet can spend, which leaves out deposits that are not yet swept.
 *
 * @param synced unless it is, the amount means nothing: an unreachable backend reads as zero
 */
public record Balance(Coin coin, Money amount, BigDecimal usdRate, boolean synced) {
    static Balance read(Document balance) {
        Coin coin = balance.value("name", Coin::named);
        return new Balance(
                coin,
                coin.moved(balance.amount("amount_crypto")),
                balance.amount("rate"),
                balance.text("server_status").equalsIgnoreCase("Synced"));
    }
}
