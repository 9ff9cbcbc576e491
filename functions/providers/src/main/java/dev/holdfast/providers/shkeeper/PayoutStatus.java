package dev.holdfast.providers.shkeeper;

import dev.holdfast.core.domain.money.Money;
import dev.holdfast.providers.wire.Document;
import java.util.Optional;

/** SHKeeper's record of a payout. {@code SUCCESS} means that a hash has confirmations, even one that reverted. */
public record PayoutStatus(
        String id, String externalId, State state, Coin coin, Money amount, String destination, Optional<String> txid) {

    /** {@code FAIL} can follow a batch or a Tron transfer whose money has left. */
    public enum State {
        IN_PROGRESS,
        SUCCESS,
        FAIL,
        UNKNOWN
    }

    static PayoutStatus read(Document payout) {
        Coin coin = payout.value("crypto", Coin::named);
        return new PayoutStatus(
                payout.text("id"),
                payout.text("external_id"),
                payout.choice("status", State.UNKNOWN),
                coin,
                coin.moved(payout.amount("amount")),
                payout.value("destination", coin::address),
                payout.find("txid", coin::txid));
    }
}
