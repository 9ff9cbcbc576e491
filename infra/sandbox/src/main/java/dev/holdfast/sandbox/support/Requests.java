package dev.holdfast.sandbox.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.jetty.server.Request;

/** Reads the parts of an HTTP request the way API Gateway presents them. */
public final class Requests {
    private Requests() {}

    /** The body, or nothing if it is longer than the limit. */
    public static Optional<byte[]> body(Request request, int limitBytes) throws IOException {
        try (InputStream in = Request.asInputStream(request)) {
            byte[] body = in.readNBytes(limitBytes + 1);
            if (body.length <= limitBytes) return Optional.of(body);
            // A client that is cut off while still sending never gets to read the refusal.
            in.transferTo(OutputStream.nullOutputStream());
            return Optional.empty();
        }
    }

    public static String header(Request request, String name) {
        return requireNonNullElse(request.getHeaders().get(name), "");
    }

    public static String rawPath(Request request) {
        return requireNonNullElse(request.getHttpURI().getPath(), "/");
    }

    public static String rawQuery(Request request) {
        return requireNonNullElse(request.getHttpURI().getQuery(), "");
    }

    /** The decoded values by name. A malformed percent escape throws IllegalArgumentException. */
    public static Map<String, List<String>> query(Request request) {
        var values = new LinkedHashMap<String, List<String>>();
        for (String pair : rawQuery(request).split("&", -1)) {
            if (pair.isEmpty()) continue;
            String[] parts = pair.split("=", 2);
            values.computeIfAbsent(URLDecoder.decode(parts[0], UTF_8), name -> new ArrayList<>())
                    .add(parts.length == 2 ? URLDecoder.decode(parts[1], UTF_8) : "");
        }
        return values;
    }

    /** Decodes one path segment, in which a plus sign is itself. */
    public static String decodeSegment(String raw) {
        return URLDecoder.decode(raw.replace("+", "%2B"), UTF_8);
    }
}
