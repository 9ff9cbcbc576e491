package dev.holdfast.core.domain.payout;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.order.Plan;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * What an admin asks to have paid. Whatever is null takes its default.
 *
 * @param method by default the Teller, or the custodian for money that it holds
 * @param amount in whole tokens, including any fee; by default all there is
 * @param network with {@code token}, picks surplus in another asset
 * @param expectedRecipient if the caller names one, it must be the verified one
 */
public record PayoutRequest(
        Plan.Kind kind,
        Plan.@Nullable Method method,
        @Nullable BigDecimal amount,
        Plan.@Nullable Source source,
        @Nullable String network,
        @Nullable String token,
        @Nullable Address expectedRecipient,
        @Nullable String reason) {
    public static PayoutRequest all(Plan.Kind kind) {
        return new PayoutRequest(kind, null, null, null, null, null, null, null);
    }

    public static PayoutRequest again(Plan plan) {
        // Where no platform fee covered it, a provider's fee was drawn on top, and will be again.
        boolean feeWasOnTop = plan.route() != null
                && (plan.kind() != Plan.Kind.RELEASE || plan.fee().isZero());
        return new PayoutRequest(
                plan.kind(),
                plan.method(),
                (feeWasOnTop ? plan.netAmount() : plan.amount()).wholeTokens(),
                plan.source(),
                plan.asset().network(),
                plan.asset().token(),
                null,
                plan.reason());
    }
}
