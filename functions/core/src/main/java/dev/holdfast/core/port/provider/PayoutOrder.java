package dev.holdfast.core.port.provider;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.money.Money;

/** What a provider is asked to route: {@code amount} is what the recipient gets. */
public record PayoutOrder(String instructionId, Address payer, Address recipient, Money amount) {}
