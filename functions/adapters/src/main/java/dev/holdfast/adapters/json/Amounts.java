package dev.holdfast.adapters.json;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.money.Decimals;
import java.math.BigDecimal;

/** Bounds an amount before any arithmetic is done on it: {@code 1e999999} is short to write and huge to expand. */
final class Amounts {
    private static final BigDecimal LARGEST = BigDecimal.TEN.pow(12);
    private static final int MOST_DECIMALS = 18;
    private static final int LONGEST_TEXT = 100;

    private Amounts() {}

    /** A comma is refused: in 1,250 it could mark thousands or decimals. */
    static BigDecimal parse(String text, String field) {
        try {
            if (text.length() <= LONGEST_TEXT) return new BigDecimal(text);
        } catch (NumberFormatException malformed) {
            throw notANumber(field);
        }
        throw notANumber(field);
    }

    static BigDecimal requirePositive(BigDecimal amount, String field) {
        if (amount.signum() <= 0) throw Refusal.badInput("invalid_amount", field, field + " must be greater than zero");
        if (amount.compareTo(LARGEST) > 0)
            throw Refusal.badInput("invalid_amount", field, field + " must be at most " + LARGEST);
        if (amount.stripTrailingZeros().scale() > MOST_DECIMALS) {
            throw Refusal.badInput(
                    "amount_too_precise", field, field + " has more than " + MOST_DECIMALS + " decimals");
        }
        return Decimals.trimmed(amount);
    }

    static Refusal notANumber(String field) {
        return Refusal.badInput(
                "invalid_amount", field, field + " must be a decimal number such as 12.5, with no comma or symbol");
    }
}
