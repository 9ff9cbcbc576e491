package dev.holdfast.core.domain.payin;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.order.Provider;
import java.math.BigDecimal;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a buyer asks to pay, and how. For a registered order the price and seller are only checked against the offer.
 *
 * @param provider null leaves the choice to the settings
 * @param apiUrl under which the buyer reached the API, for providers to call back
 * @param metadata the caller's own keys, each with its value as JSON text
 */
public record IntentRequest(
        String purchaseRequestId,
        @Nullable String sellerOfferId,
        @Nullable String sellerId,
        @Nullable BigDecimal amount,
        @Nullable String currency,
        String network,
        String token,
        @Nullable Provider provider,
        @Nullable Address refundAddress,
        Map<String, String> metadata,
        String apiUrl) {}
