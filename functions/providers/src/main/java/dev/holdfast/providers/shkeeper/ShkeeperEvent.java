package dev.holdfast.providers.shkeeper;

import dev.holdfast.core.domain.money.Money;
import dev.holdfast.providers.wire.Document;
import dev.holdfast.providers.wire.Unreadable;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** A callback's body. None has an event id, and a retry is rebuilt from the invoice's state at that time. */
public sealed interface ShkeeperEvent {
    /** The id that we gave the invoice or payout. */
    Optional<String> subject();

    /**
     * An invoice's state, sent once for each deposit.
     *
     * @param coin the invoice's latest choice, like {@code address}; each deposit names what really arrived
     * @param deposits all so far, including those still short of the required confirmations
     * @param trigger the deposit that caused this callback, and the only one known to have enough
     */
    record InvoiceUpdated(
            String externalId,
            InvoiceStatus status,
            Optional<Coin> coin,
            Optional<String> address,
            Optional<BigDecimal> balanceFiat,
            Optional<BigDecimal> balanceCrypto,
            List<Deposit> deposits,
            Optional<Deposit> trigger)
            implements ShkeeperEvent {
        @Override
        public Optional<String> subject() {
            return Optional.of(externalId);
        }
    }

    /** A deposit with no confirmation. SHKeeper has credited nothing. */
    record Unconfirmed(String externalId, Deposit deposit) implements ShkeeperEvent {
        @Override
        public Optional<String> subject() {
            return Optional.of(externalId);
        }
    }

    /** A payout's hash has confirmations. A failed payout has no callback. */
    record PayoutSucceeded(String payoutId, Optional<String> subject, Coin coin, Money amount, String txid)
            implements ShkeeperEvent {}

    /** Of no known kind, or lacking what its kind needs. */
    record Unrecognized(String reason, Optional<String> subject) implements ShkeeperEvent {}

    /** Never throws. */
    static ShkeeperEvent parse(byte[] body) {
        Optional<Document> document = Document.parse(body);
        if (document.isEmpty()) return new Unrecognized("the body is not JSON", Optional.empty());
        Document callback = document.get();
        try {
            if (callback.has("payout_id")) return payout(callback);
            if (callback.text("status").equalsIgnoreCase("unconfirmed"))
                return new Unconfirmed(callback.text("external_id"), Deposit.read(callback));
            return invoice(callback);
        } catch (Unreadable e) {
            return new Unrecognized(e.reason(), callback.findText("external_id"));
        }
    }

    private static ShkeeperEvent payout(Document callback) {
        if (!callback.text("status").equalsIgnoreCase("SUCCESS")) throw new Unreadable("status is not SUCCESS");
        Coin coin = callback.value("crypto", Coin::named);
        return new PayoutSucceeded(
                callback.text("payout_id"),
                callback.findText("external_id"),
                coin,
                coin.moved(callback.amount("amount")),
                callback.value("tx_hash", coin::txid));
    }

    private static ShkeeperEvent invoice(Document callback) {
        Optional<Coin> coin = callback.find("crypto", Coin::named);
        List<Document> transactions = callback.listOrEmpty("transactions", Function.identity());
        return new InvoiceUpdated(
                callback.text("external_id"),
                callback.choice("status", InvoiceStatus.UNKNOWN),
                coin,
                coin.flatMap(known -> callback.find("addr", known::address)),
                callback.findAmount("balance_fiat"),
                callback.findAmount("balance_crypto"),
                transactions.stream().map(ShkeeperEvent::deposit).toList(),
                transactions.stream()
                        .filter(tx -> tx.isTrue("trigger"))
                        .findFirst()
                        .map(ShkeeperEvent::deposit));
    }

    private static Deposit deposit(Document tx) {
        Coin coin = tx.value("crypto", Coin::named);
        return new Deposit(
                coin,
                tx.value("txid", coin::txid),
                Optional.empty(),
                coin.moved(tx.amount("amount_crypto")),
                true,
                tx.findText("date").flatMap(ShkeeperEvent::utc));
    }

    private static Optional<Instant> utc(String date) {
        try {
            return Optional.of(LocalDateTime.parse(date.replace(' ', 'T')).toInstant(ZoneOffset.UTC));
        } catch (DateTimeParseException otherFormat) {
            return Optional.empty();
        }
    }
}
