package dev.holdfast.core.payout;

import dev.holdfast.core.chain.Address;
import dev.holdfast.core.order.Plan;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * What an admin asks to have paid. Whatever is null takes its default.
 *
 * @param method by default the Teller, or SHKeeper for money that it holds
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

    static PayoutRequest again(Plan plan) {
        return new PayoutRequest(
                plan.kind(),
                plan.method(),
                plan.amount().wholeTokens(),
                plan.source(),
                plan.asset().network(),
                plan.asset().token(),
                null,
                plan.reason());
    }
}
