package dev.holdfast.intents;

import dev.holdfast.adapters.json.Fields;
import dev.holdfast.adapters.json.MetadataJson;
import dev.holdfast.core.order.Provider;
import dev.holdfast.core.payin.Wish;

/** Reads what a buyer wants to pay. */
final class Wishes {
    private static final String DEFAULT_NETWORK = "bsc";
    private static final String DEFAULT_TOKEN = "USDT";

    private Wishes() {}

    static Wish read(Fields body, Provider provider) {
        return new Wish(
                body.id("purchaseRequestId"),
                body.optionalId("sellerOfferId").orElse(null),
                body.optionalId("sellerId").orElse(null),
                body.optionalAmount("amount").orElse(null),
                body.optionalCurrency("currency").orElse(null),
                body.optionalText("network").orElse(DEFAULT_NETWORK),
                body.optionalText("token")
                        .or(() -> body.optionalCurrency("currency").filter("USDC"::equals))
                        .orElse(DEFAULT_TOKEN),
                provider,
                body.optionalAddress("refundAddress").orElse(null),
                MetadataJson.callersOwn(body));
    }
}
