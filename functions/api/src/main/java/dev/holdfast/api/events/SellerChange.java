package dev.holdfast.api.events;

import dev.holdfast.core.domain.seller.Seller;
import dev.holdfast.core.domain.seller.SellerFact.DestinationSet;
import java.util.List;

/** A seller's payout addresses before and after one commit. */
record SellerChange(Seller before, Seller after) {

    List<Notice> notices() {
        return after.networks().stream()
                .filter(network -> !after.latest(network)
                        .map(DestinationSet::address)
                        .equals(before.latest(network).map(DestinationSet::address)))
                .flatMap(network -> after.latest(network).stream())
                .map(destination -> before.latest(destination.network()).isEmpty()
                        ? Notifications.destinationSet(after.id(), destination)
                        : Notifications.destinationChanged(after.id(), destination))
                .toList();
    }
}
