package dev.holdfast.runtime;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.LambdaLogger;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.json.Json;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.InstantSource;
import java.util.Map;
import java.util.TreeMap;

/** One JSON object per line. Every value is encoded, so a user's text cannot forge a line. */
public final class Log {
    private static final String METRIC_NAMESPACE = "Holdfast";

    private final LambdaLogger out;
    private final String requestId;
    private final InstantSource clock;
    private final String stack;

    Log(Context context, InstantSource clock, String stack) {
        this.out = context.getLogger();
        this.requestId = context.getAwsRequestId();
        this.clock = clock;
        this.stack = stack;
    }

    public void info(String message, Map<String, ?> fields) {
        write(line("INFO", message, fields));
    }

    public void warn(String message, Map<String, ?> fields) {
        write(line("WARN", message, fields));
    }

    public void error(String message, Map<String, ?> fields, Throwable failure) {
        StringWriter trace = new StringWriter();
        failure.printStackTrace(new PrintWriter(trace));
        write(line("ERROR", message, fields).put("error", trace.toString()));
    }

    /** In CloudWatch's embedded format, with the stack as its only dimension so that one alarm covers all chains. */
    public void metric(String name, long value, Map<String, ?> fields) {
        ObjectNode line = line("INFO", name, fields).put("Stack", stack).put(name, value);
        ObjectNode directive = line.putObject("_aws")
                .put("Timestamp", clock.millis())
                .putArray("CloudWatchMetrics")
                .addObject()
                .put("Namespace", METRIC_NAMESPACE);
        directive.putArray("Dimensions").addArray().add("Stack");
        directive.putArray("Metrics").addObject().put("Name", name);
        write(line);
    }

    private ObjectNode line(String level, String message, Map<String, ?> fields) {
        ObjectNode line = Json.object()
                .put("time", Json.time(clock.instant()))
                .put("level", level)
                .put("message", message)
                .put("requestId", requestId);
        new TreeMap<String, Object>(fields).forEach((name, value) -> {
            if (value instanceof Long || value instanceof Integer) line.put(name, ((Number) value).longValue());
            else line.put(name, String.valueOf(value));
        });
        return line;
    }

    private void write(ObjectNode line) {
        out.log(Json.text(line) + "\n");
    }
}
