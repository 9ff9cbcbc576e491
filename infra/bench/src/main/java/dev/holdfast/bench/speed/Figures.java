package dev.holdfast.bench.speed;

import dev.holdfast.core.domain.money.Decimals;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** Results by name, to three significant digits. */
public final class Figures {
    private final Map<String, BigDecimal> byName = new LinkedHashMap<>();

    public Map<String, BigDecimal> all() {
        return Collections.unmodifiableMap(byName);
    }

    void put(String name, double value) {
        byName.put(name, Decimals.trimmed(BigDecimal.valueOf(value).round(new MathContext(3))));
    }
}
