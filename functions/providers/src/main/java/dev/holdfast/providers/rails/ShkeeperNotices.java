package dev.holdfast.providers.rails;

import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.money.Decimals;
import dev.holdfast.core.port.provider.Notice;
import dev.holdfast.core.port.provider.PayInStatus;
import dev.holdfast.core.port.provider.PayInStatus.Depth;
import dev.holdfast.core.port.provider.PayInStatus.Report;
import dev.holdfast.providers.shkeeper.Deposit;
import dev.holdfast.providers.shkeeper.ShkeeperEvent;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** SHKeeper's callbacks in our words. An invoice's status, even EXPIRED or CANCELLED, is shown and decides nothing. */
final class ShkeeperNotices {
    private ShkeeperNotices() {}

    static Notice read(byte[] body) {
        ShkeeperEvent event = ShkeeperEvent.parse(body);
        if (event instanceof ShkeeperEvent.InvoiceUpdated invoice) return read(invoice);
        if (event instanceof ShkeeperEvent.Unconfirmed early) {
            return new Notice.AboutPayIn(
                    "unconfirmed",
                    early.externalId(),
                    new PayInStatus(
                            true,
                            false,
                            Map.of(),
                            report(early.deposit(), Depth.UNMINED).stream().toList()));
        }
        if (event instanceof ShkeeperEvent.PayoutSucceeded payout
                && payout.subject().isPresent())
            return new Notice.AboutPayout("payout", payout.subject().get());
        String reason = event instanceof ShkeeperEvent.Unrecognized unrecognized
                ? unrecognized.reason()
                : "The payout was not made by us";
        return new Notice.Noise("", event.subject().orElse(null), reason);
    }

    static Optional<Report> report(Deposit deposit, Depth depth) {
        return TxHash.parse(deposit.txid())
                .map(txHash -> new Report(
                        txHash, deposit.amount(), depth, deposit.recordedAt().orElse(null)));
    }

    private static Notice read(ShkeeperEvent.InvoiceUpdated invoice) {
        Map<String, String> details =
                new TreeMap<>(Map.of("status", invoice.status().name()));
        invoice.balanceFiat()
                .ifPresent(balance ->
                        details.put("balanceFiat", Decimals.trimmed(balance).toPlainString()));
        invoice.balanceCrypto()
                .ifPresent(balance ->
                        details.put("balanceCrypto", Decimals.trimmed(balance).toPlainString()));
        List<Report> reports = invoice.deposits().stream()
                .sorted(Comparator.comparing(deposit -> deposit.recordedAt().orElse(Instant.MAX)))
                .flatMap(deposit -> report(
                        deposit,
                        invoice.trigger()
                                        .filter(trigger -> isAsDeepAs(trigger, deposit))
                                        .isPresent()
                                ? Depth.DEEP
                                : Depth.MINED)
                        .stream())
                .toList();
        return new Notice.AboutPayIn(
                invoice.status().name(), invoice.externalId(), new PayInStatus(true, false, details, reports));
    }

    /** Only the trigger is said to have enough confirmations, but what was mined before it in its coin has more. */
    private static boolean isAsDeepAs(Deposit trigger, Deposit deposit) {
        if (!deposit.coin().equals(trigger.coin())) return false;
        return deposit.txid().equals(trigger.txid())
                || deposit.recordedAt()
                        .flatMap(at -> trigger.recordedAt().map(at::isBefore))
                        .orElse(false);
    }
}
