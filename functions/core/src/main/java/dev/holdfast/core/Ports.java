package dev.holdfast.core;

import dev.holdfast.core.chain.Chains;
import dev.holdfast.core.journal.Journal;
import dev.holdfast.core.journal.Surroundings;
import dev.holdfast.core.keys.Keys;
import dev.holdfast.core.order.OrderFact;
import dev.holdfast.core.provider.Providers;
import dev.holdfast.core.seller.SellerFact;

/** Everything outside that the use cases depend on. */
public record Ports(
        Journal<OrderFact> orderJournal,
        Journal<SellerFact> sellerJournal,
        Keys keys,
        Chains chains,
        Providers providers,
        Surroundings surroundings) {}
