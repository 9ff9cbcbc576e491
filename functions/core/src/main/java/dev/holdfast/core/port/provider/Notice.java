package dev.holdfast.core.port.provider;

import org.jspecify.annotations.Nullable;

/** A webhook in our own words. */
public sealed interface Notice {
    /** The provider's name for it. */
    String event();

    /** Our id or the provider's for what it is about. */
    @Nullable
    String subject();

    record AboutPayIn(String event, String subject, PayInStatus status) implements Notice {}

    /** A reason to ask for the payout's status. */
    record AboutPayout(String event, String subject) implements Notice {}

    record Noise(String event, @Nullable String subject, String reason) implements Notice {}
}
