package dev.holdfast.core.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.port.Ports;
import dev.holdfast.core.usecase.audit.JournalCheck;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;

/** Every scenario has a market of its own, and must leave journals that pass the check. */
public abstract class Scenario {
    public static final Duration PAST_THE_DEADLINE = Duration.ofMinutes(61);

    public final Market market = new Market();

    @AfterEach
    void theJournalsAreSound() {
        Ports ports = market.world.ports();
        assertThat(new JournalCheck(ports.orderJournal(), ports.sellerJournal())
                        .run()
                        .faults())
                .isEmpty();
    }

    public static void refused(String code, Runnable request) {
        assertThatThrownBy(request::run)
                .isInstanceOfSatisfying(
                        Refusal.class, refusal -> assertThat(refusal.code()).isEqualTo(code));
    }
}
