package dev.holdfast.adapters.auth;

import dev.holdfast.core.domain.journal.Actor;
import java.time.Instant;

/** A verified token's holder, and until when they are. */
public record Caller(Actor actor, Instant expiresAt) {}
