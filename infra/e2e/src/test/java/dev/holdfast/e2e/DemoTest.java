package dev.holdfast.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.cli.Holdfast;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DemoTest {
    @ParameterizedTest
    @ValueSource(strings = {"amn.scanner", "request.network", "SHKeeper"})
    void theDemoPlaysItsStoryOnEveryRail(String provider) {
        StringWriter printed = new StringWriter();
        PrintWriter out = new PrintWriter(printed);

        int exitCode = Holdfast.commandLine(Map.of()).setOut(out).setErr(out).execute("demo", "--provider", provider);

        assertThat(exitCode).as(printed.toString()).isZero();
        assertThat(printed.toString())
                .containsPattern("seller's wallet +97.5 USDT")
                .containsPattern("buyer received +40 USDT");
    }
}
