package dev.holdfast.core.domain.chain;

import java.time.Duration;

/** A Chainlink feed giving dollars per unit of {@code currency}, which is a token symbol or a currency code. */
public record PriceFeed(String currency, Address address, Duration heartbeat) {}
