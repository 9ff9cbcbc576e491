package dev.holdfast.adapters.auth;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.adapters.json.Fields;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.journal.Actor;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads who a verified token speaks for. */
record Claims(@Nullable String issuer, @Nullable String audience) {
    private static final Duration ISSUER_CLOCK_AHEAD = Duration.ofMinutes(1);

    static Caller linkHolder(JsonNode claims, Instant now) {
        return new Caller(new Actor(claims.path("sub").asText(), Actor.Role.LINK), expiry(claims, now));
    }

    Caller user(JsonNode claims, Instant now) {
        Instant expiresAt = expiry(claims, now);
        if (time(claims.path("nbf"))
                .filter(start -> start.isAfter(now.plus(ISSUER_CLOCK_AHEAD)))
                .isPresent()) {
            throw refuse("invalid_token", "The token is not valid yet");
        }
        if (issuer != null && !issuer.equals(claims.path("iss").textValue()))
            throw refuse("invalid_token", "The token is from another issuer");
        if (audience != null && !isFor(audience, claims.path("aud")))
            throw refuse("invalid_token", "The token is for another audience");
        Actor.Role role = switch (claims.path("role").asText()) {
            case "admin" -> Actor.Role.ADMIN;
            case "service" -> Actor.Role.SERVICE;
            default -> Actor.Role.USER;
        };
        return new Caller(new Actor(userId(claims), role), expiresAt);
    }

    static Refusal refuse(String code, String message) {
        return new Refusal(Refusal.Kind.UNAUTHENTICATED, code, message, null);
    }

    private static String userId(JsonNode claims) {
        try {
            Fields fields = Fields.of(claims);
            return fields.optionalId("sub")
                    .or(() -> fields.optionalId("id"))
                    .or(() -> fields.optionalId("userId"))
                    .orElseThrow(() -> Refusal.badInput("missing_field", "sub", "it has no sub, id or userId"));
        } catch (Refusal unusable) {
            throw refuse("invalid_token", "The token names no user: " + unusable.getMessage());
        }
    }

    private static Instant expiry(JsonNode claims, Instant now) {
        Instant expiresAt =
                time(claims.path("exp")).orElseThrow(() -> refuse("invalid_token", "The token has no exp claim"));
        if (!expiresAt.isAfter(now)) throw refuse("token_expired", "The token has expired");
        return expiresAt;
    }

    private static Optional<Instant> time(JsonNode seconds) {
        boolean usable = seconds.isNumber()
                && seconds.canConvertToLong()
                && Math.abs(seconds.longValue() / 1000) < Instant.MAX.getEpochSecond() / 1_000_000;
        return usable ? Optional.of(Instant.ofEpochSecond(seconds.longValue())) : Optional.empty();
    }

    private static boolean isFor(String audience, JsonNode claim) {
        return audience.equals(claim.textValue())
                || (claim.isArray() && claim.valueStream().anyMatch(entry -> audience.equals(entry.textValue())));
    }
}
