package dev.holdfast.webhooks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.amazonaws.services.lambda.runtime.events.APIGatewayV2HTTPEvent;
import dev.holdfast.providers.wire.Keyring;
import dev.holdfast.runtime.priming.AwsStub;
import dev.holdfast.runtime.priming.Priming;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** One well-signed delivery from each provider, for priming. */
final class Rehearsals {
    private static final String BODY = "{}";

    private Rehearsals() {}

    static List<APIGatewayV2HTTPEvent> requests(Instant now) {
        String timestamp = Long.toString(now.getEpochSecond());
        return List.of(
                Priming.request(
                        "POST /api/payment/request-network/webhook",
                        Map.of(),
                        Map.of(
                                "x-request-network-signature",
                                signature(""),
                                "x-request-network-delivery",
                                "rehearsal",
                                "x-request-network-retry-count",
                                "0"),
                        BODY),
                Priming.request(
                        "POST /api/payment/shkeeper/webhook",
                        Map.of(),
                        Map.of("x-shkeeper-timestamp", timestamp, "x-shkeeper-signature", signature(timestamp + ".")),
                        BODY));
    }

    private static String signature(String prefix) {
        return HexFormat.of().formatHex(Keyring.hmac(AwsStub.KEY.getBytes(UTF_8), prefix, BODY.getBytes(UTF_8)));
    }
}
