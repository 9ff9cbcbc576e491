package dev.holdfast.core.domain.payin;

import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.order.Terms;
import org.jspecify.annotations.Nullable;

/**
 * What was found out, and set up, for an intent.
 *
 * @param earlierAttempts how many payments the order had
 * @param provider with {@code asset}, the rail on which an existing payment would answer the request
 * @param terms of the new payment, whose rail expects it; null if an existing payment answered the request
 */
public record IntentEvidence(
        int earlierAttempts,
        Provider provider,
        Asset asset,
        @Nullable Terms terms) {}
