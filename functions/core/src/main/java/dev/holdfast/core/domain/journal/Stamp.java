package dev.holdfast.core.domain.journal;

import java.time.Instant;

/** When, by whom and as which version a decision was recorded. */
public record Stamp(long version, Instant at, Actor actor) {}
