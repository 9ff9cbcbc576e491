package dev.holdfast.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DemoTest {
    static Stream<String> providers() {
        return Variants.firstUnlessFull(Stream.of("amn.scanner", "request.network", "SHKeeper"));
    }

    @ParameterizedTest
    @MethodSource("providers")
    void theDemoPlaysItsStoryOnEveryRail(String provider) {
        CliRun demo = CliRun.of(Map.of(), "demo", "--provider", provider);

        assertThat(demo.exitCode()).as(demo.out() + demo.err()).isZero();
        assertThat(demo.out()).containsPattern("seller's wallet +97.5 USDT").containsPattern("buyer received +40 USDT");
    }
}
