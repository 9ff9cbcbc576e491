package dev.holdfast.providers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.holdfast.providers.requestnetwork.RequestEvent;
import dev.holdfast.providers.shkeeper.ShkeeperEvent;
import dev.holdfast.providers.wire.Document;
import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Pattern;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.BigRange;
import net.jqwik.api.constraints.Scale;

class ParserPropertiesTest {
    private static final Pattern VALUE = Pattern.compile("(?<=\":) ?(\"[^\"]*\"|\\w+|\\[])");

    @Property(seed = "5", tries = 500)
    void aBodyThatIsCutShortIsNeverTakenForAnEvent(@ForAll("samples") String sample, @ForAll int cut) {
        byte[] body =
                sample.substring(0, Math.floorMod(cut, sample.strip().length())).getBytes(UTF_8);
        assertThat(ShkeeperEvent.parse(body)).isInstanceOf(ShkeeperEvent.Unrecognized.class);
        assertThat(RequestEvent.parse(body)).isInstanceOf(RequestEvent.Unrecognized.class);
    }

    @Property(seed = "5", tries = 2_000)
    void anyValueInAnyFieldGivesAnEventAndNoException(
            @ForAll("samples") String sample, @ForAll int which, @ForAll("oddities") String odd) {
        var values = VALUE.matcher(sample).results().toList();
        var value = values.get(Math.floorMod(which, values.size()));
        parseBoth((sample.substring(0, value.start()) + odd + sample.substring(value.end())).getBytes(UTF_8));
    }

    @Property(seed = "5", tries = 2_000)
    void anyByteAnywhereGivesAnEventAndNoException(
            @ForAll("samples") String sample, @ForAll int where, @ForAll byte noise) {
        byte[] body = sample.getBytes(UTF_8);
        body[Math.floorMod(where, body.length)] = noise;
        parseBoth(body);
    }

    @Property(seed = "5", tries = 300)
    void anAmountIsExactInEverySpelling(
            @ForAll @Scale(18) @BigRange(min = "0", max = "1000000000000") BigDecimal amount) {
        for (String spelling :
                List.of(amount.toPlainString(), '"' + amount.toPlainString() + '"', '"' + amount.toString() + '"')) {
            byte[] callback = Samples.text("shkeeper/callback-unconfirmed")
                    .replace("\"155\"", spelling)
                    .getBytes(UTF_8);
            byte[] webhook = Samples.text("request-network/webhook-payment-confirmed")
                    .replace("\"150.0\"", spelling)
                    .getBytes(UTF_8);
            assertThat(((ShkeeperEvent.Unconfirmed) ShkeeperEvent.parse(callback))
                            .deposit()
                            .amount()
                            .wholeTokens())
                    .isEqualByComparingTo(amount);
            assertThat(RequestEvent.parse(webhook)).isInstanceOf(RequestEvent.Paid.class);
            assertThat(Document.parse(webhook).orElseThrow().amount("amount")).isEqualByComparingTo(amount);
        }
    }

    @Provide
    Arbitrary<String> samples() {
        return Arbitraries.of(
                        "shkeeper/callback-paid",
                        "shkeeper/callback-partial",
                        "shkeeper/callback-payout",
                        "shkeeper/callback-unconfirmed",
                        "request-network/webhook-payment-confirmed",
                        "request-network/webhook-payment-failed")
                .map(Samples::text);
    }

    @Provide
    Arbitrary<String> oddities() {
        return Arbitraries.of(
                "null",
                "-1",
                "1e999999999",
                "\"1E-999999999\"",
                "\"\"",
                "\"NaN\"",
                "\"0x\"",
                "[null]",
                "[[]]",
                "{}",
                "true",
                "\"../x\"");
    }

    private static void parseBoth(byte[] body) {
        assertThatCode(() -> {
                    ShkeeperEvent.parse(body);
                    RequestEvent.parse(body);
                })
                .doesNotThrowAnyException();
    }
}
