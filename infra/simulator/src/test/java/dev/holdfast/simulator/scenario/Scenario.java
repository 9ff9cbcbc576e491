package dev.holdfast.simulator.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.core.Ports;
import dev.holdfast.core.Refusal;
import dev.holdfast.core.audit.JournalCheck;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;

/** Every scenario has a market of its own, and must leave journals that pass the check. */
abstract class Scenario {
    static final Duration PAST_THE_DEADLINE = Duration.ofMinutes(61);

    final Market market = new Market();

    @AfterEach
    void theJournalsAreSound() {
        Ports ports = market.world.ports();
        assertThat(new JournalCheck(ports.orderJournal(), ports.sellerJournal())
                        .run()
                        .faults())
                .isEmpty();
    }

    static void refused(String code, Runnable request) {
        assertThatThrownBy(request::run)
                .isInstanceOfSatisfying(
                        Refusal.class, refusal -> assertThat(refusal.code()).isEqualTo(code));
    }
}
