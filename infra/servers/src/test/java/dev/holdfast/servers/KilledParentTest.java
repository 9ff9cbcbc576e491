package dev.holdfast.servers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.servers.DevChain.Options;
import dev.holdfast.servers.DevChain.Preset;
import java.io.IOException;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KilledParentTest {
    private static final String HOLDER = "0x000000000000000000000000000000000000bEEF";

    @Test
    void serversStopWithAKilledJvmAndTheChainLosesNothing(@TempDir Path directory) {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        var command = List.of(
                java, "-cp", System.getProperty("java.class.path"), Parent.class.getName(), directory.toString());
        try (var parent = ChildProcess.start("parent", command, directory.resolve("parent.log"))) {
            int port = Integer.parseInt(parent.awaitOutput(Pattern.compile("dynalite on (\\d+)\\R")));
            assertThat(accepts(port)).isTrue();

            ProcessHandle.of(parent.pid()).orElseThrow().destroyForcibly();

            try (var chain = chain(directory)) {
                assertThat(chain.balanceOf("USDT", HOLDER)).isEqualTo(10);
            }
            assertThat(Waiting.until(Duration.ofSeconds(30), () -> !accepts(port)))
                    .isTrue();
        }
    }

    private static DevChain chain(Path directory) {
        return DevChain.start(Preset.BSC, Options.temporary().withStateDirectory(directory.resolve("chain")));
    }

    private static boolean accepts(int port) {
        try (var socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            return socket.isConnected();
        } catch (IOException refused) {
            return false;
        }
    }

    static final class Parent {
        public static void main(String[] arguments) throws InterruptedException {
            Path directory = Path.of(arguments[0]);
            var dynalite = Dynalite.start(directory.resolve("tables"));
            chain(directory).mint("USDT", HOLDER, BigInteger.TEN);
            System.out.println("dynalite on " + dynalite.url().getPort());
            Thread.currentThread().join();
        }
    }
}
