package dev.holdfast.core.domain.money;

import java.math.BigDecimal;

/** Decimal numbers in one spelling, so that equal values are {@code equals}. */
public final class Decimals {
    private Decimals() {}

    public static BigDecimal trimmed(BigDecimal value) {
        BigDecimal stripped = value.stripTrailingZeros();
        return stripped.scale() < 0 ? stripped.setScale(0) : stripped;
    }
}
