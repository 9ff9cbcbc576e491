package dev.holdfast.core.chain;

import java.time.Instant;

/** A block header. Several blocks can share one {@code time}. */
public record Block(long number, String hash, Instant time) {}
