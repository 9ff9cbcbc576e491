package dev.holdfast.core.provider;

import dev.holdfast.core.chain.Address;
import dev.holdfast.core.money.Money;

/** What a provider is asked to route: {@code amount} is what the recipient gets. */
public record PayoutOrder(String instructionId, Address payer, Address recipient, Money amount) {}
