package dev.holdfast.providers.shkeeper;

import dev.holdfast.core.domain.money.Money;
import dev.holdfast.providers.wire.Document;
import java.time.Instant;
import java.util.Optional;

/**
 * Money that SHKeeper saw arrive. Coin and txid identify it within an invoice.
 *
 * @param coin what arrived, which need not be what the invoice asked for
 * @param address absent in a deposit callback, which names only the invoice's latest address
 * @param amount good to ten decimal places, so an 18-place token's true amount is on the chain
 * @param confirmed it has at least one confirmation, and perhaps no more
 * @param recordedAt when SHKeeper recorded it; only a deposit callback says
 */
public record Deposit(
        Coin coin,
        String txid,
        Optional<String> address,
        Money amount,
        boolean confirmed,
        Optional<Instant> recordedAt) {
    /** As lookups and the unconfirmed callback spell it. */
    static Deposit read(Document tx) {
        Coin coin = tx.value("crypto", Coin::named);
        return new Deposit(
                coin,
                tx.value("txid", coin::txid),
                tx.find("addr", coin::address),
                coin.moved(tx.amount("amount")),
                tx.text("status").equalsIgnoreCase("CONFIRMED"),
                Optional.empty());
    }
}
