package dev.holdfast.core.port;

import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.seller.SellerFact;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.core.port.provider.Invoices;
import dev.holdfast.core.port.provider.Providers;
import dev.holdfast.core.port.store.Journal;
import dev.holdfast.core.port.store.Keys;
import java.time.InstantSource;
import java.util.random.RandomGenerator;

/** Everything outside that the use cases depend on. Each is given only its own part. */
public record Ports(
        Journal<OrderFact> orderJournal,
        Journal<SellerFact> sellerJournal,
        Keys keys,
        Chains chains,
        Providers providers,
        Invoices invoices,
        InstantSource clock,
        RandomGenerator random,
        Sleeper sleeper) {}
