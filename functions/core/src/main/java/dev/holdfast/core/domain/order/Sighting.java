package dev.holdfast.core.domain.order;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.money.Money;

/** A transfer that is mined but not final. It moves no money. */
public record Sighting(TxHash txHash, Address from, Money amount, long confirmations) {}
