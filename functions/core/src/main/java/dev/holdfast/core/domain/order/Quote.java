package dev.holdfast.core.domain.order;

import dev.holdfast.core.domain.money.Money;
import java.math.BigDecimal;
import java.time.Instant;

/**
 * How an offer's price became an amount of tokens. An offer priced in the token itself is taken as it stands, with both
 * rates at one.
 *
 * @param fxRate dollars per unit of the offer's currency
 */
public record Quote(
        BigDecimal fxRate,
        String fxSource,
        BigDecimal tokenPriceUsd,
        String depegSource,
        BigDecimal rawSettleAmount,
        Money settleAmount,
        long chainId,
        Instant fetchedAt) {}
