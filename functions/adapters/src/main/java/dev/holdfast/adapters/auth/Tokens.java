package dev.holdfast.adapters.auth;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.crypto.MACVerifier;
import com.nimbusds.jose.crypto.factories.DefaultJWSVerifierFactory;
import com.nimbusds.jose.jwk.source.JWKSourceBuilder;
import com.nimbusds.jose.jwk.source.RateLimitReachedException;
import com.nimbusds.jose.proc.JWSKeySelector;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import dev.holdfast.adapters.config.Environment;
import dev.holdfast.adapters.config.Secrets;
import dev.holdfast.adapters.json.Json;
import dev.holdfast.core.domain.Refusal;
import java.net.MalformedURLException;
import java.net.URI;
import java.security.Key;
import java.text.ParseException;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Verifies the marketplace's JWTs and the tokens of payment links. The algorithm only picks among keys that are
 * configured for it, so a token cannot choose how it is checked.
 */
public final class Tokens {
    private static final String LINK_KEY_ID = "payment-link";
    private static final String SECRET_PREFIX = "hs256:";
    private static final int MIN_SECRET_BYTES = 32;
    private static final int MAX_TOKEN_LENGTH = 8192;
    private static final Set<JWSAlgorithm> ISSUER_ALGORITHMS = Set.of(
            JWSAlgorithm.RS256,
            JWSAlgorithm.RS384,
            JWSAlgorithm.RS512,
            JWSAlgorithm.PS256,
            JWSAlgorithm.ES256,
            JWSAlgorithm.ES384);

    private final Secrets secrets;
    private final InstantSource clock;
    private final Claims claims;
    private final @Nullable JWSKeySelector<SecurityContext> issuerKeys;

    public Tokens(Environment environment, Secrets secrets, InstantSource clock) {
        this.secrets = secrets;
        this.clock = clock;
        this.claims = new Claims(
                environment.optional("JWT_ISSUER").orElse(null),
                environment.optional("JWT_AUDIENCE").orElse(null));
        this.issuerKeys =
                environment.optional("JWKS_URL").map(Tokens::issuerKeys).orElse(null);
    }

    public Caller verify(String token) {
        JWSObject jws = parse(token);
        boolean isLink = LINK_KEY_ID.equals(jws.getHeader().getKeyID());
        if (!isSigned(jws, isLink)) throw Claims.refuse("invalid_token", "The token's signature does not verify");
        JsonNode payload = payload(jws);
        return isLink ? Claims.linkHolder(payload, clock.instant()) : claims.user(payload, clock.instant());
    }

    /** Opens this one payment. It is the same every time, so a repeated intent gives the same link. */
    public String link(String paymentId, Instant expiresAt) {
        JWSObject jws = new JWSObject(
                new JWSHeader.Builder(JWSAlgorithm.HS256).keyID(LINK_KEY_ID).build(),
                new Payload(Json.text(Json.object().put("sub", paymentId).put("exp", expiresAt.getEpochSecond()))));
        try {
            jws.sign(new MACSigner(linkSecret()));
        } catch (JOSEException weakSecret) {
            throw new IllegalStateException("The link secret cannot sign", weakSecret);
        }
        return jws.serialize();
    }

    private boolean isSigned(JWSObject jws, boolean isLink) {
        try {
            if (jws.getHeader().getAlgorithm().equals(JWSAlgorithm.HS256)) {
                byte[] secret = isLink ? linkSecret() : marketplaceSecret();
                return secret.length > 0 && jws.verify(new MACVerifier(secret));
            }
            if (isLink || issuerKeys == null) return false;
            for (Key key : issuerKeys.selectJWSKeys(jws.getHeader(), null)) {
                if (jws.verify(new DefaultJWSVerifierFactory().createJWSVerifier(jws.getHeader(), key))) return true;
            }
            return false;
        } catch (RateLimitReachedException keyIdIsUnknown) {
            return false;
        } catch (KeySourceException issuerDown) {
            throw Refusal.tryAgain("issuer_unavailable", "The issuer's signing keys cannot be fetched right now");
        } catch (JOSEException unusable) {
            return false;
        }
    }

    private byte[] linkSecret() {
        return secrets.get("LINK_SECRET_ID").getBytes(UTF_8);
    }

    private byte[] marketplaceSecret() {
        String stored = secrets.get("AUTH_SECRET_ID");
        byte[] secret =
                (stored.startsWith(SECRET_PREFIX) ? stored.substring(SECRET_PREFIX.length()) : stored).getBytes(UTF_8);
        if (secret.length > 0 && secret.length < MIN_SECRET_BYTES) {
            throw new IllegalArgumentException("JwtSecret must have at least " + MIN_SECRET_BYTES + " bytes");
        }
        return secret;
    }

    private static JWSObject parse(String token) {
        try {
            if (token.length() <= MAX_TOKEN_LENGTH) return JWSObject.parse(token.strip());
        } catch (ParseException | RuntimeException malformed) {
            throw Claims.refuse("invalid_token", "The token is not a signed JWT");
        }
        throw Claims.refuse("invalid_token", "The token is too long");
    }

    private static JsonNode payload(JWSObject jws) {
        try {
            return Json.parse(jws.getPayload().toBytes());
        } catch (Refusal notJson) {
            throw Claims.refuse("invalid_token", "The token's claims are not JSON");
        }
    }

    private static JWSKeySelector<SecurityContext> issuerKeys(String url) {
        try {
            // Refreshing ahead needs a background thread, which Lambda freezes between calls.
            return new JWSVerificationKeySelector<>(
                    ISSUER_ALGORITHMS,
                    JWKSourceBuilder.create(URI.create(url).toURL())
                            .refreshAheadCache(false)
                            .retrying(true)
                            .build());
        } catch (MalformedURLException bad) {
            throw new IllegalArgumentException("JwksUrl is not a URL", bad);
        }
    }
}
