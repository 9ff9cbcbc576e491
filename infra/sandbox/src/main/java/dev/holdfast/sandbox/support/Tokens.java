package dev.holdfast.sandbox.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;

/** Issues JWTs as the marketplace would. */
public final class Tokens {
    private static final Duration LIFE = Duration.ofDays(100 * 365);

    private final String secret;

    public Tokens(String secret) {
        this.secret = secret;
    }

    /** A token that outlives any likely move of the clock. */
    public String issue(String userId, String role) {
        return sign(Map.of(
                "sub", userId, "role", role, "exp", Instant.now().plus(LIFE).getEpochSecond()));
    }

    public String sign(Map<String, ?> claims) {
        var builder = new JWTClaimsSet.Builder();
        claims.forEach(builder::claim);
        var jwt = new SignedJWT(new JWSHeader(JWSAlgorithm.HS256), builder.build());
        try {
            jwt.sign(new MACSigner(secret.getBytes(UTF_8)));
        } catch (JOSEException e) {
            throw new SandboxException("Cannot sign with this sandbox's JwtSecret: " + e.getMessage(), e);
        }
        return jwt.serialize();
    }
}
