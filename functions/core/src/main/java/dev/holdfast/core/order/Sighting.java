package dev.holdfast.core.order;

import dev.holdfast.core.chain.Address;
import dev.holdfast.core.chain.TxHash;
import dev.holdfast.core.money.Money;

/** A transfer that is mined but not final. It moves no money. */
public record Sighting(TxHash txHash, Address from, Money amount, long confirmations) {}
