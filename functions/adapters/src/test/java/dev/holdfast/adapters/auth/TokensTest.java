package dev.holdfast.adapters.auth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.JWSSigner;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.sun.net.httpserver.HttpServer;
import dev.holdfast.adapters.config.AwsClients;
import dev.holdfast.adapters.config.Environment;
import dev.holdfast.adapters.config.Secrets;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.journal.Actor;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A marketplace that has an issuer and no shared secret. */
class TokensTest {
    private static final Instant NOW = Instant.ofEpochSecond(1_800_000_000L);
    private static final String VALID = "\"iss\":\"shop\",\"aud\":[\"other\",\"payments\"],\"exp\":1800000060";

    private static RSAKey issuersKey;
    private static HttpServer server;

    @BeforeAll
    static void serveKeysAndSecrets() throws IOException, JOSEException {
        issuersKey = new RSAKeyGenerator(2048).keyID("current").generate();
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            String request = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
            String secret = request.contains("link") ? "l".repeat(48) : "hs256:";
            String path = exchange.getRequestURI().getPath();
            byte[] body = (path.equals("/jwks")
                            ? new JWKSet(issuersKey).toString()
                            : "{\"SecretString\":\"" + secret + "\"}")
                    .getBytes(UTF_8);
            exchange.sendResponseHeaders(path.equals("/down") ? 500 : 200, body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
        server.start();
    }

    @AfterAll
    static void stop() {
        server.stop(0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "sub":"a","id":"b","role":"admin" | a  | ADMIN
            "id":42,"userId":"c"              | 42 | USER
            "userId":"c","role":"service"     | c  | SERVICE
            "sub":"a","role":"system"         | a  | USER
            "sub":"a","role":["admin"]        | a  | USER
            """)
    void theIssuersTokenNamesItsUserAndRole(String claims, String id, Actor.Role role) throws JOSEException {
        assertThat(tokens("/jwks")
                        .verify(signed(issuersKey, claims + "," + VALID))
                        .actor())
                .isEqualTo(new Actor(id, role));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "iss":"evil","aud":"payments","exp":1800000060                  | another issuer
            "iss":"shop","aud":"chat","exp":1800000060                      | another audience
            "iss":"shop","aud":"payments","exp":1800000000                  | expired
            "iss":"shop","aud":"payments","exp":1e999999                    | no exp
            "iss":"shop","aud":"payments","exp":1800009000,"nbf":1800003600 | not valid yet
            """)
    void aWellSignedTokenIsStillCheckedClaimByClaim(String claims, String cause) throws JOSEException {
        String token = signed(issuersKey, "\"sub\":\"a\"," + claims);

        assertThatThrownBy(() -> tokens("/jwks").verify(token))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining(cause);
    }

    @Test
    void neitherAnotherKeyNorThePublicKeyUsedAsASecretVerifies() throws JOSEException {
        String claims = "\"sub\":\"a\"," + VALID;
        List<String> forged = List.of(
                signed(new RSAKeyGenerator(2048).keyID("current").generate(), claims),
                signed(
                        JWSAlgorithm.HS256,
                        "current",
                        new MACSigner(issuersKey.toRSAPublicKey().getEncoded()),
                        claims),
                signed(JWSAlgorithm.RS256, "payment-link", new RSASSASigner(issuersKey), claims));

        Tokens tokens = tokens("/jwks");
        forged.forEach(token -> assertThatThrownBy(() -> tokens.verify(token)).hasMessageContaining("does not verify"));
    }

    @Test
    void anIssuerThatIsDownIsNotTheCallersFault() throws JOSEException {
        String token = signed(issuersKey, "\"sub\":\"a\"," + VALID);

        assertThatThrownBy(() -> tokens("/down").verify(token))
                .isInstanceOfSatisfying(
                        Refusal.class, refusal -> assertThat(refusal.kind()).isEqualTo(Refusal.Kind.TRY_AGAIN));
    }

    @Test
    void aLinkSpeaksForItsPaymentUntilItExpires() {
        Tokens tokens = tokens("/jwks");

        assertThat(tokens.verify(tokens.link("abc", NOW.plusSeconds(1))).actor())
                .isEqualTo(new Actor("abc", Actor.Role.LINK));
        assertThatThrownBy(() -> tokens.verify(tokens.link("abc", NOW))).hasMessageContaining("expired");
    }

    private static Tokens tokens(String jwksPath) {
        String url = "http://127.0.0.1:" + server.getAddress().getPort();
        Environment environment = new Environment(Map.of(
                "JWKS_URL",
                url + jwksPath,
                "JWT_ISSUER",
                "shop",
                "JWT_AUDIENCE",
                "payments",
                "AUTH_SECRET_ID",
                "auth",
                "LINK_SECRET_ID",
                "link",
                "AWS_ENDPOINT_URL_SECRETS_MANAGER",
                url,
                "AWS_REGION",
                "us-east-1",
                "AWS_ACCESS_KEY_ID",
                "test",
                "AWS_SECRET_ACCESS_KEY",
                "test"));
        InstantSource clock = InstantSource.fixed(NOW);
        return new Tokens(environment, new Secrets(new AwsClients(environment), environment, clock), clock);
    }

    private static String signed(RSAKey key, String claims) throws JOSEException {
        return signed(JWSAlgorithm.RS256, key.getKeyID(), new RSASSASigner(key), claims);
    }

    private static String signed(JWSAlgorithm algorithm, String keyId, JWSSigner signer, String claims)
            throws JOSEException {
        JWSObject jws =
                new JWSObject(new JWSHeader.Builder(algorithm).keyID(keyId).build(), new Payload("{" + claims + "}"));
        jws.sign(signer);
        return jws.serialize();
    }
}
