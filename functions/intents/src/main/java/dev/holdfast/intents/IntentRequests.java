package dev.holdfast.intents;

import dev.holdfast.adapters.http.Request;
import dev.holdfast.adapters.json.Fields;
import dev.holdfast.adapters.json.MetadataJson;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.payin.IntentRequest;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads what a buyer wants to pay. */
final class IntentRequests {
    static final String DEFAULT_NETWORK = "bsc";
    private static final String DEFAULT_TOKEN = "USDT";

    private IntentRequests() {}

    static IntentRequest read(Request request, @Nullable Provider provider) {
        Fields body = request.body();
        return new IntentRequest(
                body.id("purchaseRequestId"),
                body.optionalId("sellerOfferId").orElse(null),
                body.optionalId("sellerId").orElse(null),
                body.optionalAmount("amount").orElse(null),
                body.optionalCurrency("currency").orElse(null),
                body.optionalText("network").orElse(DEFAULT_NETWORK),
                body.optionalText("token").orElse(tokenFor(body.optionalCurrency("currency"))),
                provider,
                body.optionalRecipient("refundAddress").orElse(null),
                MetadataJson.callersOwn(body),
                request.apiUrl());
    }

    /** The token for a caller who names none. */
    static String tokenFor(Optional<String> currency) {
        return currency.filter("USDC"::equals).orElse(DEFAULT_TOKEN);
    }
}
