package dev.holdfast.core.domain.order;

import dev.holdfast.core.domain.money.Money;

/** The platform's fee. It is earned at release and never on a refund. */
public record FeeTerms(int bps, Bearer bearer) {
    /** A platform that bears its own fee simply takes none. */
    public enum Bearer {
        SELLER,
        BUYER,
        PLATFORM
    }

    /** What the buyer pays on top of the price. */
    public Money surchargeOn(Money price) {
        return bearer == Bearer.BUYER
                ? price.bpsRoundedDown(bps).roundedDownTo(Money.PAYABLE_DECIMALS)
                : price.asset().zero();
    }

    /** The fee within {@code gross} released from the escrow of an order at {@code price}. */
    public Money within(Money gross, Money price) {
        return switch (bearer) {
            case SELLER -> gross.bpsRoundedDown(bps);
            case BUYER -> surchargeOn(price).shareRoundedDown(gross, price.plus(surchargeOn(price)));
            case PLATFORM -> gross.asset().zero();
        };
    }
}
