package dev.holdfast.providers.shkeeper;

import dev.holdfast.core.domain.money.Money;
import java.util.List;

/** The chain backend's view of a payout or multipayout. */
public sealed interface PayoutTask {
    /** Also what an unknown or day-old task id reads as. */
    record Pending() implements PayoutTask {}

    /** Part of a batch, or a Tron transfer, may have left all the same. */
    record Failed(String reason) implements PayoutTask {}

    /** On EVM chains this means only broadcast. Each item has its own outcome. */
    record Finished(List<Item> items) implements PayoutTask {}

    /** One recipient. An item that did not succeed can still have a hash. */
    record Item(String destination, Money amount, boolean succeeded, List<String> txids) {}
}
