package dev.holdfast.core.domain.chain;

import java.math.BigDecimal;
import java.time.Instant;

/** A feed's latest answer, unjudged: it may be stale, zero or negative. */
public record FeedReading(BigDecimal answer, Instant updatedAt) {}
