package dev.holdfast.providers.shkeeper;

import dev.holdfast.core.domain.money.Money;
import dev.holdfast.providers.wire.Document;
import java.math.BigDecimal;
import java.util.List;

/** An invoice as a lookup shows it, which is without its id, coin, address or amount in crypto. */
public record Invoice(
        String externalId,
        InvoiceStatus status,
        String fiat,
        BigDecimal amountFiat,
        BigDecimal balanceFiat,
        List<Deposit> deposits) {

    /** What the buyer is to pay, and where. {@code amount} includes the server's mark-up. */
    public record Issued(
            String id, Coin coin, String address, Money amount, BigDecimal exchangeRate, String displayName) {
        static Issued read(Coin coin, Document answer) {
            return new Issued(
                    answer.text("id"),
                    coin,
                    answer.value("wallet", coin::address),
                    coin.asked(answer.amount("amount")),
                    answer.amount("exchange_rate"),
                    answer.findText("display_name").orElse(coin.name()));
        }
    }

    /** A price without an invoice. {@code amount} includes the server's mark-up. */
    public record Quote(Money amount, BigDecimal exchangeRate) {}

    static Invoice read(Document invoice) {
        return new Invoice(
                invoice.text("external_id"),
                invoice.choice("status", InvoiceStatus.UNKNOWN),
                invoice.text("fiat"),
                invoice.amount("amount_fiat"),
                invoice.amount("balance_fiat"),
                invoice.list("txs", Deposit::read));
    }
}
