package dev.holdfast.core.domain.order;

import dev.holdfast.core.domain.money.Money;

/** The running total of a payment's tiny transfers in one asset, which are booked together. */
public record Dust(Money total, long throughBlock) {}
