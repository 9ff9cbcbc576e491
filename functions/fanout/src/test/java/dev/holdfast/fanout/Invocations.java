package dev.holdfast.fanout;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.LambdaLogger;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What Lambda gives a handler. */
final class Invocations {
    private Invocations() {}

    static Map<String, String> environment(Map<String, String> own) {
        Map<String, String> all = new HashMap<>(own);
        all.putAll(Map.of(
                "AWS_REGION", "us-east-1",
                "AWS_ACCESS_KEY_ID", "test",
                "AWS_SECRET_ACCESS_KEY", "test",
                "PLATFORM_FEE_BEARER", "seller",
                "ALLOW_UNREGISTERED_ORDERS", "false",
                "SANCTIONS_OUTAGE_BLOCKS", "true"));
        all.putAll(Map.of(
                "DEFAULT_PROVIDER",
                "amn.scanner",
                "SECOND_PROVIDER",
                "amn.scanner",
                "REQUEST_NETWORK_CHECKOUT",
                "hosted"));
        Stream.of(
                        "SECOND_PROVIDER_PERCENT",
                        "REQUEST_NETWORK_CALLS_PER_SECOND",
                        "SHKEEPER_NETWORK_FEE",
                        "AUTO_RELEASE_DAYS",
                        "INTENT_MINUTES",
                        "PLATFORM_FEE_BPS",
                        "UNDERPAYMENT_TOLERANCE_BPS",
                        "WATCH_DAYS",
                        "MAX_POLLER_LAG_MINUTES",
                        "MAX_DEPEG_BPS",
                        "SECOND_APPROVAL_USD",
                        "PAYOUT_DEADLINE_HOURS")
                .forEach(irrelevant -> all.put(irrelevant, "1"));
        return all;
    }

    static Context loggingTo(List<String> lines) {
        LambdaLogger logger = new LambdaLogger() {
            @Override
            public void log(String line) {
                lines.add(line);
            }

            @Override
            public void log(byte[] line) {
                lines.add(new String(line, UTF_8));
            }
        };
        return (Context) Proxy.newProxyInstance(
                Context.class.getClassLoader(),
                new Class<?>[] {Context.class},
                (proxy, method, arguments) -> method.getName().equals("getLogger") ? logger : "test");
    }
}
