package dev.holdfast.core.domain.order;

import dev.holdfast.core.domain.money.Money;
import java.util.List;

/**
 * A payout's way through a provider's contract, which the escrow wallet calls itself.
 *
 * @param fee what the provider takes on top of what the recipient gets
 */
public record Route(String requestId, String paymentReference, String reference, Money fee, List<Call> calls) {}
