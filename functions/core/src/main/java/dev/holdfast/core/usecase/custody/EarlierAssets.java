package dev.holdfast.core.usecase.custody;

import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.journal.BrokenJournal;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.registry.KnownAsset;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.store.Watch;
import dev.holdfast.core.port.store.WatchList;
import dev.holdfast.core.usecase.journal.Orders;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Finds out what a name meant to payments from before the register, in case the settings changed with the upgrade. */
public record EarlierAssets(Orders orders, WatchList watchList) {
    /** A buyer is waiting. The audit asks all payments that have money. */
    private static final int RECENT_PAYMENTS = 100;

    private static final int RECEIPTS_ASKED = 5;

    /** The token as it is defined, unless the witnesses were paid in another. Empty if they were, and it cannot be told which. */
    Optional<KnownAsset> meaningTo(List<Payment> witnesses, Chain chain, Token token) {
        Network network = chain.network();
        if (isRenamed(network, witnesses)
                || witnesses.stream()
                        .anyMatch(payment ->
                                payment.asset().network().equals(network.name()) && payment.disagreesWith(network)))
            return Optional.empty();
        List<Transfer> booked = witnesses.stream()
                .flatMap(Payment::unpinnedTransfers)
                .filter(transfer -> transfer.amount().asset().hasTheNameOf(token.asset()))
                .sorted(Comparator.comparing(Transfer::blockNumber).reversed())
                .limit(RECEIPTS_ASKED)
                .toList();
        for (Transfer transfer : booked) {
            Optional<Receipt> receipt = chain.receipt(transfer.id().txHash()).filter(Receipt::succeeded);
            if (receipt.isEmpty()) continue;
            if (receipt.get().transfers().stream().anyMatch(log -> log.content().equals(transfer.content()))) break;
            // Resetting an allowance first is harmless where it is not needed.
            return receipt.get()
                    .unlistedContractOf(transfer)
                    .map(contract -> new KnownAsset(transfer.amount().asset(), network.chainId(), contract, true));
        }
        return Optional.of(KnownAsset.of(network, token));
    }

    List<Payment> recentPayments() {
        List<Payment> payments = new ArrayList<>();
        List<Watch> newest = watchList.addedSince(Instant.EPOCH).stream()
                .sorted(Comparator.comparing(Watch::addedAt).reversed())
                .limit(RECENT_PAYMENTS)
                .toList();
        for (Watch watch : newest) {
            try {
                orders.find(watch.payment()).ifPresent(payments::add);
            } catch (BrokenJournal broken) {
                // The audit reports it, and it must not stop other buyers.
            }
        }
        return payments;
    }

    /** Whether all who were paid on its chain know it under another name. */
    private static boolean isRenamed(Network network, List<Payment> witnesses) {
        Set<String> names = witnesses.stream()
                .filter(payment -> payment.terms().quote().chainId() == network.chainId())
                .map(payment -> payment.asset().network())
                .collect(Collectors.toSet());
        return !names.isEmpty() && !names.contains(network.name());
    }
}
