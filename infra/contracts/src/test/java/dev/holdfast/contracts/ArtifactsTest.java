package dev.holdfast.contracts;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.servers.ProjectRoot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArtifactsTest {
    static final String TELLER = "functions/evm/src/main/resources/dev/holdfast/evm/Teller.json";
    private static final String TEST_CONTRACTS = "infra/servers/src/main/resources/dev/holdfast/servers";

    @Test
    void theSourceReproducesEveryCommittedArtifact(@TempDir Path fresh) throws Exception {
        Path root = ProjectRoot.find();
        String script = root.resolve("infra/contracts/compile.js").toString();
        Process compiler = new ProcessBuilder("node", script, fresh.toString())
                .redirectErrorStream(true)
                .start();
        String output = new String(compiler.getInputStream().readAllBytes(), UTF_8);
        assertThat(compiler.waitFor()).as(output).isZero();

        assertThat(artifacts(fresh)).isEqualTo(artifacts(root));
        for (Path artifact : artifacts(root)) {
            assertThat(root.resolve(artifact))
                    .withFailMessage("%s is out of date. Run `npm run compile` in infra/.", artifact)
                    .hasSameBinaryContentAs(fresh.resolve(artifact));
        }
    }

    private static List<Path> artifacts(Path root) throws IOException {
        try (Stream<Path> files = Files.list(root.resolve(TEST_CONTRACTS))) {
            return Stream.concat(
                            Stream.of(Path.of(TELLER)),
                            files.map(root::relativize).sorted())
                    .toList();
        }
    }
}
