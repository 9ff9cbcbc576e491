package dev.holdfast.core.order;

import dev.holdfast.core.journal.Stamp;

/** An open dispute. */
public record Dispute(String reason, Stamp opened) {}
