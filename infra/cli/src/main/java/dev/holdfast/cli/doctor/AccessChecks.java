package dev.holdfast.cli.doctor;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.runtime.config.Environment;
import dev.holdfast.runtime.config.Secrets;
import java.util.Optional;

/** Whether anybody can sign in, and whether the marketplace can trust its webhooks. */
record AccessChecks(Environment settings, Secrets secrets, Report report) {
    private static final int MIN_SECRET_BYTES = 32;
    private static final String SIGN_IN = "sign-in";

    static String jwtSecret(Secrets secrets) {
        return secrets.get("AUTH_SECRET_ID").replaceFirst("^hs256:", "");
    }

    void run() {
        report.passUnlessFound(SIGN_IN, "Tokens can be verified", this::signIn);
        if (settings.optional("WEBHOOK_URL").isPresent()
                && secrets.get("WEBHOOK_SECRET_ID").equals("hmac:")) {
            report.find(
                    "marketplace webhooks", "There is no secret to sign them with", "Set MarketplaceWebhookSecret.");
        }
    }

    private void signIn() {
        int secretBytes = jwtSecret(secrets).getBytes(UTF_8).length;
        Optional<String> jwksUrl = settings.optional("JWKS_URL");
        if (secretBytes == 0 && jwksUrl.isEmpty()) {
            report.find(SIGN_IN, "No token can be verified", "Set JwtSecret or JwksUrl.");
        }
        if (secretBytes > 0 && secretBytes < MIN_SECRET_BYTES) {
            report.find(SIGN_IN, "JwtSecret is too short", "Use one of at least " + MIN_SECRET_BYTES + " bytes.");
        }
        if (jwksUrl.isPresent() && JsonHttp.get(jwksUrl.get()).path("keys").isEmpty()) {
            report.find(SIGN_IN, "JwksUrl gives no keys", "Set it to the jwks_uri that the issuer publishes.");
        }
    }
}
