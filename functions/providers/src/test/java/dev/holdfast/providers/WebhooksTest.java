package dev.holdfast.providers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.providers.requestnetwork.Delivery;
import dev.holdfast.providers.requestnetwork.RequestEvent;
import dev.holdfast.providers.requestnetwork.RequestVerifier;
import dev.holdfast.providers.shkeeper.Coin;
import dev.holdfast.providers.shkeeper.InvoiceStatus;
import dev.holdfast.providers.shkeeper.ShkeeperEvent;
import dev.holdfast.providers.shkeeper.ShkeeperVerifier;
import dev.holdfast.providers.shkeeper.ShkeeperVerifier.BareKey;
import java.net.URL;
import java.net.URLClassLoader;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WebhooksTest {
    private static final String KEY = "example-api-key-not-real";
    private static final Instant SENT = Instant.ofEpochSecond(1_784_020_810);
    private static final byte[] PAID = Samples.bytes("shkeeper/callback-paid");
    private static final Map<String, String> SIGNED = Map.of(
            "X-Shkeeper-Timestamp", "1784020810",
            "X-Shkeeper-Signature", "3859bd7788087b188aedc4574718871f376528257a0bc04df5937fa88940d948",
            "X-Shkeeper-Api-Key", KEY);

    private static final String SECRET = "0123456789abcdef";
    private static final byte[] BODY = "{\"event\":\"payment.confirmed\"}".getBytes(UTF_8);
    private static final String BODY_HMAC = "2f66d3eabb0d31d0b8592c56e801288f7eee1fee0fab21c0dca97f6a59e8c396";

    private final ShkeeperVerifier strict = new ShkeeperVerifier(List.of("newer", KEY), List.of(), BareKey.REFUSED);
    private final ShkeeperVerifier lenient = new ShkeeperVerifier(List.of(KEY), List.of(SECRET), BareKey.ACCEPTED);

    @ParameterizedTest
    @CsvSource({
        "0,SIGNED_WITH_TIMESTAMP",
        "300,SIGNED_WITH_TIMESTAMP",
        "-300,SIGNED_WITH_TIMESTAMP",
        "301,STALE",
        "-301,STALE"
    })
    void aTimestampedSignatureIsGoodForFiveMinutesEitherWay(long seconds, Verdict verdict) {
        assertThat(strict.verify(SIGNED, PAID, SENT.plusSeconds(seconds))).isEqualTo(verdict);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"x-shkeeper-signature", "X-Signature", "signature", "x-hub-signature", "x-hub-signature-256"})
    void aSignatureOfTheBodyAloneNeedsTheSeparateSecret(String header) {
        assertThat(lenient.verify(Map.of(header, BODY_HMAC), BODY, SENT)).isEqualTo(Verdict.SIGNED_BODY);
        assertThat(lenient.verify(Map.of(header, "sha256=" + BODY_HMAC), BODY, SENT))
                .isEqualTo(Verdict.SIGNED_BODY);
        var sameTextAsApiKey = new ShkeeperVerifier(List.of(SECRET), List.of(), BareKey.REFUSED);
        assertThat(sameTextAsApiKey.verify(Map.of(header, BODY_HMAC), BODY, SENT))
                .isEqualTo(Verdict.WRONG);
    }

    @Test
    void theBareKeyCountsOnlyWhenAllowedAndNeverRescuesABadSignature() {
        assertThat(strict.verify(Map.of("x-shkeeper-api-key", KEY), PAID, SENT)).isEqualTo(Verdict.MISSING);
        assertThat(lenient.verify(Map.of("x-shkeeper-api-key", KEY), PAID, SENT))
                .isEqualTo(Verdict.BARE_KEY);
        assertThat(lenient.verify(Map.of("x-shkeeper-api-key", KEY + "x"), PAID, SENT))
                .isEqualTo(Verdict.WRONG);
        assertThat(lenient.verify(SIGNED, BODY, SENT)).isEqualTo(Verdict.WRONG);
    }

    @Test
    void requestNetworkSignsTheRawBytesUnderEitherSecret() {
        Map<String, String> headers = Map.of("X-Request-Network-Signature", BODY_HMAC);
        var verifier = new RequestVerifier(List.of("newer", SECRET));
        assertThat(verifier.verify(headers, BODY)).isEqualTo(Verdict.SIGNED_BODY);
        assertThat(verifier.verify(headers, "{\"event\": \"payment.confirmed\"}".getBytes(UTF_8)))
                .isEqualTo(Verdict.WRONG);
        assertThat(verifier.verify(Map.of(), BODY)).isEqualTo(Verdict.MISSING);
        assertThat(new RequestVerifier(List.of("", " ")).verify(headers, BODY)).isEqualTo(Verdict.WRONG);
    }

    @Test
    void aCallbackNamesTheCoinThatReallyArrived() {
        var update = (ShkeeperEvent.InvoiceUpdated)
                ShkeeperEvent.parse(Samples.bytes("shkeeper/callback-overpaid-other-coin"));
        assertThat(update.coin()).contains(Coin.named("BNB-USDT"));
        assertThat(update.trigger().orElseThrow().amount()).hasToString("0.2 BNB on bsc");
    }

    @Test
    void eachKindOfCallbackIsToldApart() {
        var paid = (ShkeeperEvent.InvoiceUpdated) ShkeeperEvent.parse(PAID);
        assertThat(paid.trigger()).contains(paid.deposits().get(1));
        var unconfirmed =
                (ShkeeperEvent.Unconfirmed) ShkeeperEvent.parse(Samples.bytes("shkeeper/callback-unconfirmed"));
        assertThat(unconfirmed.deposit().confirmed()).isFalse();
        var payout = (ShkeeperEvent.PayoutSucceeded) ShkeeperEvent.parse(Samples.bytes("shkeeper/callback-payout"));
        assertThat(payout.txid()).startsWith("0x4a8ced");
        var expired = (ShkeeperEvent.InvoiceUpdated)
                ShkeeperEvent.parse("\uFEFF{\"external_id\":7,\"status\":\"expired\"}".getBytes(UTF_8));
        assertThat(expired.status()).isEqualTo(InvoiceStatus.EXPIRED);
        assertThat(expired.externalId()).isEqualTo("7");
    }

    @Test
    void eachKindOfRequestEventIsToldApart() {
        String confirmed = Samples.text("request-network/webhook-payment-confirmed");
        var twin = (RequestEvent.Paid) RequestEvent.parse(confirmed
                .replace("payment.confirmed", "payment.confirmed.checkout")
                .getBytes(UTF_8));
        assertThat(twin.inFull()).isTrue();
        assertThat(((RequestEvent.Paid) RequestEvent.parse(Samples.bytes("request-network/webhook-payment-partial")))
                        .inFull())
                .isFalse();
        assertThat(((RequestEvent.Failed) RequestEvent.parse(Samples.bytes("request-network/webhook-payment-failed")))
                        .subStatus())
                .contains("insufficient_funds");
        assertThat(RequestEvent.parse("{\"event\":\"brand.new\"}".getBytes(UTF_8)))
                .isEqualTo(new RequestEvent.Other("brand.new", Optional.empty()));
        assertThat(RequestEvent.parse(BODY))
                .isEqualTo(
                        new RequestEvent.Unrecognized("payment.confirmed", Optional.empty(), "requestId is missing"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"paymentReference", "amount", "totalAmountPaid", "expectedAmount", "fees"})
    void aGarbledFieldDiscreditsAPaymentEvenIfItsValueIsUnused(String field) {
        String body = "{\"event\":\"payment.confirmed\",\"requestId\":\"01\",\"" + field + "\":\"NaN\"}";
        assertThat(RequestEvent.parse(body.getBytes(UTF_8))).isInstanceOf(RequestEvent.Unrecognized.class);
    }

    @Test
    void verifyingAndParsingNeedNeitherWeb3jNorFailsafeNorAnHttpClient() throws Exception {
        URL[] path = Stream.of(Thin.class, Verdict.class, Money.class, JsonProcessingException.class)
                .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
                .toArray(URL[]::new);
        try (var loader = new URLClassLoader(path, ClassLoader.getPlatformClassLoader()) {
            @Override
            protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
                if (name.startsWith("java.net.http")) throw new ClassNotFoundException(name);
                return super.loadClass(name, resolve);
            }
        }) {
            var thin = (Supplier<?>)
                    loader.loadClass(Thin.class.getName()).getConstructor().newInstance();
            assertThat(thin.get()).isEqualTo(new Thin().get());
        }
    }

    public static final class Thin implements Supplier<String> {
        @Override
        public String get() {
            return List.of(
                            new ShkeeperVerifier(List.of(KEY), List.of(), BareKey.REFUSED).verify(SIGNED, PAID, SENT),
                            new RequestVerifier(List.of(SECRET))
                                    .verify(Map.of("x-request-network-signature", BODY_HMAC), BODY),
                            Delivery.of(Map.of()),
                            ShkeeperEvent.parse(PAID),
                            RequestEvent.parse(Samples.bytes("request-network/webhook-payment-confirmed")))
                    .toString();
        }
    }
}
