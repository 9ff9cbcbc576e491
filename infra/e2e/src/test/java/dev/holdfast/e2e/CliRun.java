package dev.holdfast.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.cli.Holdfast;
import dev.holdfast.sandbox.support.Json;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;

/** One run of a {@code ./holdfast} command in this JVM. */
record CliRun(int exitCode, String out, String err) {
    static CliRun of(Map<String, String> environment, String... arguments) {
        var out = new StringWriter();
        var err = new StringWriter();
        int exitCode = Holdfast.commandLine(environment)
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err, true))
                .execute(arguments);
        return new CliRun(exitCode, out.toString(), err.toString());
    }

    JsonNode json() {
        return Json.parse(out.getBytes(UTF_8));
    }

    /** Each as {@code subject: message}. */
    List<String> findings() {
        return json().required("findings")
                .valueStream()
                .map(finding -> finding.path("subject").asText() + ": "
                        + finding.path("message").asText())
                .toList();
    }
}
