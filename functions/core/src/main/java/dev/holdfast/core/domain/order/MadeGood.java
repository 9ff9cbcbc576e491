package dev.holdfast.core.domain.order;

import dev.holdfast.core.domain.money.Money;

/**
 * What two admins say that the operator has put into a wallet for a payment.
 *
 * @param booked all that the payment had received by then
 */
public record MadeGood(Money amount, Money booked) {}
