package dev.holdfast.core.domain.order;

import dev.holdfast.core.domain.journal.Stamp;

/** An open dispute. */
public record Dispute(String reason, Stamp opened) {}
