package dev.holdfast.fanout.outbound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeliveryTest {
    private static final Instant QUEUED = Instant.parse("2030-01-01T00:00:00Z");
    private static final Delivery FRESH =
            new Delivery("evt", "payment-update", "{}", QUEUED, Delivery.State.PENDING, QUEUED, 0, List.of());

    @Test
    void pausesGrowToEightHoursAndTheLastAttemptIsAtThreeDays() {
        List<Long> minutes = new ArrayList<>();
        Delivery delivery = FRESH;
        while (delivery.dueAt() != null) {
            minutes.add(Duration.between(QUEUED, delivery.dueAt()).toMinutes());
            delivery = delivery.after(new Attempt(delivery.dueAt(), 500, null, null));
        }

        assertThat(minutes)
                .containsExactly(
                        0L, 1L, 6L, 21L, 81L, 201L, 441L, 921L, 1401L, 1881L, 2361L, 2841L, 3321L, 3801L, 4281L, 4320L);
        assertThat(delivery.state()).isEqualTo(Delivery.State.FAILED);
    }

    @Test
    void failedRedeliveriesUndoNothingAndCannotGrowTheRowWithoutBound() {
        Attempt refused = new Attempt(QUEUED, 500, null, new Attempt.Redelivery("admin", null));
        assertThat(FRESH.after(refused).dueAt()).isEqualTo(QUEUED);

        Delivery delivery = FRESH.after(new Attempt(QUEUED, 204, null, null));
        for (int times = 0; times < 50; times++) delivery = delivery.after(refused);

        assertThat(delivery.state()).isEqualTo(Delivery.State.DELIVERED);
        assertThat(delivery.attemptCount()).isEqualTo(51);
        assertThat(delivery.attempts()).hasSize(20);
    }

    @ParameterizedTest
    @ValueSource(strings = {"hmac:", "hmac:whsec_c2hvcnQ=", "hmac:whsec_not base64 though it is long enough!"})
    void aMissingShortOrGarbledSecretSignsNothing(String stored) {
        assertThatThrownBy(() -> Signatures.parse(stored))
                .hasMessageStartingWith("MarketplaceWebhookSecret must be")
                .hasNoCause();
    }
}
