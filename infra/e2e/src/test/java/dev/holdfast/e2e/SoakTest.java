package dev.holdfast.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.bench.soak.Soak;
import java.io.IOException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

@Tag("full")
@Isolated("Its faults are spaced on real time")
class SoakTest {
    @Test
    void aSmallSoakGivesEverybodyTheirDueAndEndsWithTheChainEqualToTheLedger() throws IOException {
        Soak.Report report = Soak.run(14, 1, progress -> {});

        assertThat(report.failures()).isEmpty();
        assertThat(report.stories()).as("every story is played").hasSize(9);
        assertThat(report.faults())
                .containsKeys(
                        "kills",
                        "reorgs of payments",
                        "reorgs of payouts",
                        "throttled calls",
                        "lost answers",
                        "repeated messages",
                        "node failures");
    }
}
