package dev.holdfast.core.domain.chain;

import java.time.Instant;

/** A block header. Several blocks can share one {@code time}. */
public record Block(long number, String hash, Instant time) {}
