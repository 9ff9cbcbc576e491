package dev.holdfast.cli;

import dev.holdfast.sandbox.SandboxInfo;
import dev.holdfast.sandbox.client.SandboxClient;
import dev.holdfast.sandbox.providers.Ids;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.servers.ProjectRoot;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Pattern;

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
            String body = Json.parse(event).path("body").asText();
            return event.replace(SIGNATURE, Ids.hmac(sandbox.requestNetwork().webhookSecret(), body));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
