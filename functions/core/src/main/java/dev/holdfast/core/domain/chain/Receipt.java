package dev.holdfast.core.domain.chain;

import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A transaction in a block that is canonical as of now.
 *
 * @param succeeded true only if the node reported status 1
 * @param sender who paid the gas, which need not be who paid the tokens
 * @param payouts the Paid events of any contract, so compare {@link TellerPayout#teller()}
 */
public record Receipt(
        TxHash hash,
        boolean succeeded,
        Block block,
        Address sender,
        List<Transfer> transfers,
        List<TellerPayout> payouts,
        List<Event> events) {

    /** The Paid event that a transfer belongs to. */
    public Optional<TellerPayout> payoutOf(Transfer transfer) {
        return payouts.stream()
                .filter(payout -> payout.transfer().equals(transfer))
                .findFirst();
    }

    /** Whether it shows these logs in their block, under whatever indexes. */
    public boolean bearsOut(List<Transfer> logs) {
        Set<String> shown = transfers.stream().map(Transfer::content).collect(Collectors.toSet());
        return succeeded
                && logs.stream().allMatch(log -> log.blockNumber() == block.number() && shown.contains(log.content()));
    }

    public Money paidTo(Address receiver, Asset asset) {
        return asset.sum(
                Proof.in(this, receiver).stream().map(proof -> proof.logged().amount()));
    }

    /** The one unlisted contract that logged this transfer, which was booked when its token's name meant that contract. */
    public Optional<Address> unlistedContractOf(Transfer booked) {
        List<Address> emitters = events.stream()
                .filter(event -> event.reports(booked))
                .map(Event::emitter)
                .distinct()
                .toList();
        return emitters.size() == 1 ? Optional.of(emitters.get(0)) : Optional.empty();
    }
}
