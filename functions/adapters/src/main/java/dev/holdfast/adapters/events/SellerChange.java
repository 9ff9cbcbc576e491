package dev.holdfast.adapters.events;

import dev.holdfast.core.domain.seller.Seller;
import java.util.List;

/** A seller's payout addresses before and after one commit. */
record SellerChange(Seller before, Seller after) {

    List<Notice> notices() {
        return after.networks().stream()
                .filter(network -> !after.latest(network).equals(before.latest(network)))
                .flatMap(network -> after.latest(network).stream())
                .map(destination -> before.latest(destination.network()).isEmpty()
                        ? Notifications.destinationSet(after.id(), destination)
                        : Notifications.destinationChanged(after.id(), destination))
                .toList();
    }
}
