package dev.holdfast.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.sandbox.SandboxInfo;
import dev.holdfast.sandbox.client.SandboxClient;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.servers.ProjectRoot;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Pattern;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** The files in {@code events/}. Tokens and signatures depend on a sandbox's secrets, so they are placeholders there. */
public final class SampleEvents {
    private static final Pattern TOKEN = Pattern.compile("\\{\\{token (\\S+) (\\w+)}}");
    private static final String SIGNATURE = "{{signature}}";

    private SampleEvents() {}

    /** Such as {@code events/webhook-log.json} for {@code WebhookLogFunction}. */
    public static Path fileOf(String functionId) {
        String name = functionId.replaceFirst("Function$", "").replaceAll("(?<=.)(?=[A-Z])", "-");
        return ProjectRoot.find().resolve("events/" + name.toLowerCase(Locale.ROOT) + ".json");
    }

    /** The function's sample, as that sandbox will accept it. */
    public static String signed(String functionId, SandboxInfo sandbox) {
        try {
            SandboxClient client = new SandboxClient(sandbox);
            String event = TOKEN.matcher(Files.readString(fileOf(functionId)))
                    .replaceAll(token -> client.token(token.group(1), token.group(2)));
            if (!event.contains(SIGNATURE)) return event;
            String body = Json.parse(event.getBytes(UTF_8)).path("body").asText();
            return event.replace(SIGNATURE, hmac(sandbox.requestNetwork().webhookSecret(), body));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String hmac(String secret, String body) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(secret.getBytes(UTF_8), mac.getAlgorithm()));
            return HexFormat.of().formatHex(mac.doFinal(body.getBytes(UTF_8)));
        } catch (GeneralSecurityException impossible) {
            throw new IllegalStateException(impossible);
        }
    }
}
