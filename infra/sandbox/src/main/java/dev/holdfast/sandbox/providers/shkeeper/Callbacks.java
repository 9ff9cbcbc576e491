package dev.holdfast.sandbox.providers.shkeeper;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.sandbox.providers.Ids;
import dev.holdfast.sandbox.providers.Switches;
import dev.holdfast.sandbox.providers.WebhookDelivery;
import dev.holdfast.sandbox.providers.WebhookProtocol;
import dev.holdfast.sandbox.providers.shkeeper.Invoices.Deposit;
import dev.holdfast.sandbox.providers.shkeeper.Invoices.Invoice;
import dev.holdfast.sandbox.support.Json;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Optional;

/** SHKeeper's callbacks: compact JSON with sorted keys, repeated every minute until the answer is exactly 202. */
record Callbacks(String apiKey, Invoices invoices, Switches switches, Clock clock) implements WebhookProtocol {
    static final String DEPOSIT = "deposit";
    static final String UNCONFIRMED = "unconfirmed";
    static final String PAYOUT = "payout";

    private static final int PAYOUT_ATTEMPTS = 7;
    private static final DateTimeFormatter DATE =
            DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss").withZone(ZoneOffset.UTC);

    Callbacks {
        switches.choice("signatures", "on", "off");
    }

    /** A deposit's body is rebuilt for each attempt, so a PARTIAL that failed can come back as PAID. */
    @Override
    public SignedRequest sign(WebhookDelivery delivery) {
        String body = delivery.kind().equals(DEPOSIT)
                ? depositBody(Integer.parseInt(delivery.content()))
                : delivery.content();
        var headers = new HashMap<String, String>();
        if (switches.is("signatures", "on")) {
            String timestamp = Long.toString(clock.instant().getEpochSecond());
            headers.put("X-Shkeeper-Timestamp", timestamp);
            headers.put("X-Shkeeper-Signature", Ids.hmac(apiKey, timestamp + "." + body));
        }
        if (!delivery.kind().equals(PAYOUT)) headers.put("X-Shkeeper-Api-Key", apiKey);
        return new SignedRequest(headers, body);
    }

    @Override
    public Duration timeout() {
        return Duration.ofSeconds(30);
    }

    @Override
    public boolean accepts(int status) {
        return status == 202;
    }

    @Override
    public Optional<Duration> pauseAfter(WebhookDelivery delivery, int attempts) {
        boolean exhausted = delivery.kind().equals(PAYOUT) && attempts >= PAYOUT_ATTEMPTS;
        return exhausted ? Optional.empty() : Optional.of(Duration.ofMinutes(1));
    }

    static String payoutBody(Payouts.Payout payout) {
        Payouts.Order order = payout.order();
        return Json.object()
                .put("amount", Crypto.padded(order.amount(), 10))
                .put(
                        "amount_fiat",
                        Crypto.padded(order.amount().multiply(payout.crypto().rate("USD")), 20))
                .put("crypto", payout.crypto().wireName)
                .put("currency_fiat", "USD")
                .put("external_id", order.externalId().isEmpty() ? null : order.externalId())
                .put("payout_id", payout.id())
                .put("status", "SUCCESS")
                .put("timestamp", DATE.format(Instant.ofEpochMilli(payout.at())).replace(' ', 'T'))
                .put("tx_hash", payout.txid())
                .toString();
    }

    /** For a transaction that will never confirm. */
    static String unconfirmedBody(String externalId, Crypto crypto, String address, BigDecimal amount) {
        return Json.object()
                .put("addr", address)
                .put("amount", Crypto.plain(amount))
                .put("crypto", crypto.wireName)
                .put("external_id", externalId)
                .put("status", UNCONFIRMED)
                .put("txid", (crypto.preset().isPresent() ? "0x" : "") + crypto.newTxid())
                .toString();
    }

    private String depositBody(int triggerId) {
        Invoice invoice = invoices.byId(
                invoices.deposits(deposit -> deposit.id() == triggerId).get(0).invoiceId());
        BigDecimal balance = invoices.balanceFiat(invoice);
        BigDecimal overpaid = balance.subtract(invoice.amountFiat().multiply(Invoices.OVERPAID_FROM));
        ObjectNode body = Json.object()
                .put("addr", invoice.address())
                .put("balance_crypto", Crypto.plain(invoices.balanceCrypto(invoice)))
                .put("balance_fiat", Crypto.plain(balance))
                .put("crypto", invoice.crypto().wireName)
                .put("external_id", invoice.externalId())
                .put("fee_fixed", "0")
                .put("fee_percent", Integer.toString(invoices.feePercent()))
                .put("fee_policy", "PERCENT_FEE")
                .put("fiat", invoice.fiat())
                .put("overpaid_fiat", Crypto.padded(overpaid.max(BigDecimal.ZERO), 2))
                .put("paid", invoice.status().equals("PAID") || invoice.status().equals("OVERPAID"))
                .put("status", invoice.status());
        ArrayNode transactions = body.putArray("transactions");
        for (Deposit deposit : invoices.depositsOf(invoice)) {
            BigDecimal withoutFee = deposit.amountFiat().divide(invoices.markUp(), 10, RoundingMode.HALF_EVEN);
            transactions
                    .addObject()
                    .put("amount_crypto", Crypto.plain(deposit.amount()))
                    .put("amount_fiat", Crypto.plain(deposit.amountFiat()))
                    .put("amount_fiat_without_fee", Crypto.plain(withoutFee))
                    .put("crypto", deposit.crypto().wireName)
                    .put("date", DATE.format(Instant.ofEpochMilli(deposit.at())))
                    .put("fee_fiat", Crypto.plain(deposit.amountFiat().subtract(withoutFee)))
                    .put("trigger", deposit.id() == triggerId)
                    .put("txid", deposit.txid());
        }
        return body.toString();
    }
}
