package dev.holdfast.sandbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.holdfast.sandbox.support.SandboxException;
import dev.holdfast.servers.DevChain;
import java.math.BigInteger;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LifecycleTest {
    private static final String SAFE = "0x1111111111111111111111111111111111111111";

    @TempDir
    Path folder;

    @Test
    void aRestartKeepsItemsSecretsMoneyAndTimeAndReplaysTheStream() {
        SandboxOptions options = NotesStack.options().withData(folder);
        String secret;
        String token;
        Instant moved;
        try (var first = new NotesStack(options)) {
            assertThat(SandboxInfo.read(folder)).isEqualTo(first.sandbox.info());
            assertThatThrownBy(() -> Sandbox.start(options)).hasMessageStartingWith("Another sandbox is running on");
            assertThat(first.sandbox.infoFile()).exists();
            first.write("kept", 1);
            first.write("kept", 2);
            assertThat(first.seen("kept")).hasSize(2);
            first.client.chain("bsc").mint("USDT", SAFE, BigInteger.TEN);
            secret = first.http.post("/call/secret/GENERATED").body();
            token = first.client.token(Map.of("sub", "ann"));
            moved = first.client.advanceClock(Duration.ofDays(30));
        }
        assertThat(folder.resolve("sandbox.json")).doesNotExist();

        try (var second = new NotesStack(options.automatic().withParameter("EscrowWallet", SAFE))) {
            DevChain bsc = second.client.chain("bsc");
            assertThat(second.seen("kept")).containsExactly("INSERT 1", "INSERT 2", "INSERT 1", "INSERT 2");
            assertThat(bsc.balanceOf("USDT", SAFE)).isEqualTo(BigInteger.TEN);
            assertThat(second.http.post("/call/secret/GENERATED").body())
                    .hasSize(40)
                    .isEqualTo(secret);
            assertThat(second.client.token(Map.of("sub", "ann"))).isEqualTo(token);
            bsc.mine(1);
            assertThat(bsc.time())
                    .isBetween(
                            moved.minusSeconds(2),
                            Instant.parse(second.echo("/echo/x").path("now").asText()));

            second.sandbox.info().chains().forEach((network, chain) -> {
                assertThat(chain.escrow()).isEqualTo(SAFE);
                assertThat(chain.teller()).isEqualTo(DevChain.tellerFor(SAFE));
                assertThat(second.client.chain(network).hasCode(chain.teller())).isTrue();
            });
            await().untilAsserted(() -> assertThat(second.log()).containsOnlyOnce("{\"pollerRun\":1}"));
        }
    }

    @Test
    void aBusyPortIsOneLineAndLeavesTheFolderFree() {
        int busy = URI.create(NotesStack.shared().sandbox.info().apiUrl()).getPort();
        SandboxOptions options = NotesStack.options().withData(folder).withPort(busy);

        assertThatThrownBy(() -> Sandbox.start(options)).hasMessageStartingWith("Port " + busy + " is busy");
        assertThatThrownBy(() -> Sandbox.start(options)).hasMessageStartingWith("Port " + busy + " is busy");
    }

    @Test
    void aHandlerThatCannotStartFailsTheStartAndStopsTheServers() {
        List<ProcessHandle> before = ProcessHandle.current().children().toList();

        assertThatThrownBy(() -> Sandbox.start(NotesStack.options().withParameter("Mood", "broken")))
                .isInstanceOf(SandboxException.class)
                .hasMessageEndingWith("Function did not start: java.lang.IllegalArgumentException: MOOD is broken");
        assertThat(ProcessHandle.current().children()).isSubsetOf(before);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            mood                | calm | The template has no parameter mood. Did you mean Mood?
            Mood                | wild | Parameter Mood must be one of calm, broken, not "wild".
            PollerLingerSeconds | soon | Parameter PollerLingerSeconds must be a number, not "soon".
            PollerLingerSeconds | -1   | Parameter PollerLingerSeconds must be at least 0, not "-1".
            PollerLingerSeconds | 121  | Parameter PollerLingerSeconds must be at most 120, not "121".
            JwtSecret           | tiny | Parameter JwtSecret must match ^(.{32,})?$.
            """)
    void aBadParameterIsRefusedBeforeAnythingIsWritten(String name, String value, String message) {
        SandboxOptions options = NotesStack.options().withData(folder).withParameter(name, value);

        assertThatThrownBy(() -> Sandbox.start(options)).hasMessage(message);
        assertThat(folder).isEmptyDirectory();
    }
}
