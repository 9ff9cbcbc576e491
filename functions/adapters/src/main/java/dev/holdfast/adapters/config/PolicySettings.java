package dev.holdfast.adapters.config;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.money.Decimals;
import dev.holdfast.core.domain.order.FeeTerms;
import dev.holdfast.core.domain.policy.Policy;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads the operator's policy. The defaults stand in template.yaml alone. */
public final class PolicySettings {
    private PolicySettings() {}

    public static Policy read(Environment environment) {
        return new Policy(payIn(environment), pricing(environment), payouts(environment), screening(environment));
    }

    private static Policy.PayIn payIn(Environment environment) {
        FeeTerms.Bearer bearer = Environment.parse(
                "PLATFORM_FEE_BEARER",
                environment.required("PLATFORM_FEE_BEARER"),
                text -> FeeTerms.Bearer.valueOf(text.toUpperCase(Locale.ROOT)),
                "seller, buyer or platform");
        int autoReleaseDays = environment.wholeNumber("AUTO_RELEASE_DAYS");
        return new Policy.PayIn(
                Duration.ofMinutes(environment.wholeNumber("INTENT_MINUTES")),
                new FeeTerms(environment.wholeNumber("PLATFORM_FEE_BPS"), bearer),
                environment.wholeNumber("UNDERPAYMENT_TOLERANCE_BPS"),
                Duration.ofDays(environment.wholeNumber("WATCH_DAYS")),
                Duration.ofMinutes(environment.wholeNumber("MAX_POLLER_LAG_MINUTES")),
                autoReleaseDays == 0 ? null : Duration.ofDays(autoReleaseDays),
                environment.flag("ALLOW_UNREGISTERED_ORDERS"));
    }

    private static Policy.Pricing pricing(Environment environment) {
        Map<String, BigDecimal> rates = new HashMap<>();
        for (String entry : environment.list("FX_RATES")) {
            Map.Entry<String, BigDecimal> rate = Environment.parse(
                    "FX_RATES", entry, PolicySettings::rate, "a currency and a positive rate, as GBP=1.27");
            rates.put(rate.getKey(), rate.getValue());
        }
        return new Policy.Pricing(environment.wholeNumber("MAX_DEPEG_BPS"), Map.copyOf(rates));
    }

    private static Map.Entry<String, BigDecimal> rate(String entry) {
        int equals = entry.indexOf('=');
        BigDecimal rate = new BigDecimal(entry.substring(equals + 1).strip());
        if (equals < 1 || rate.signum() <= 0) throw new IllegalArgumentException(entry);
        return Map.entry(entry.substring(0, equals).strip().toUpperCase(Locale.ROOT), Decimals.trimmed(rate));
    }

    private static Policy.Payouts payouts(Environment environment) {
        return new Policy.Payouts(
                environment.decimal("SECOND_APPROVAL_USD"),
                Duration.ofHours(environment.wholeNumber("PAYOUT_DEADLINE_HOURS")),
                environment.optional("FEE_WALLET").isPresent() ? environment.address("FEE_WALLET") : null);
    }

    private static Policy.Screening screening(Environment environment) {
        Set<Address> denied = environment.list("DENY_LIST").stream()
                .map(entry -> Environment.address("DENY_LIST", entry))
                .collect(Collectors.toUnmodifiableSet());
        return new Policy.Screening(denied, environment.flag("SANCTIONS_OUTAGE_BLOCKS"));
    }
}
