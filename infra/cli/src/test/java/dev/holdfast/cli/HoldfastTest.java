package dev.holdfast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class HoldfastTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            launch                             | 2 | launch
            sandbox --port many                | 2 | --port
            sandbox --port 70000               | 1 | from 0 to 65535
            sandbox --set PlatformFeeBps       | 1 | --set takes Parameter=VALUE
            sandbox --set platformfeebps=1     | 1 | Did you mean PlatformFeeBps?
            sandbox --set PlatformFeeBps=99999 | 1 | PlatformFeeBps must be at most
            sandbox --set EscrowWallet=0x12    | 1 | EscrowWallet must match
            verify                             | 2 | either --sandbox DIR or --stack NAME
            rebuild --sandbox a --stack b      | 2 | either --sandbox DIR or --stack NAME
            verify --json --sandbox nowhere    | 2 | No sandbox is running on nowhere
            """)
    void aMistakeGetsOneLineThatNamesIt(String arguments, int exitCode, String cause) {
        var errors = new StringWriter();

        int actual =
                Holdfast.commandLine().setErr(new PrintWriter(errors, true)).execute(arguments.split(" "));

        assertThat(actual).isEqualTo(exitCode);
        assertThat(errors.toString().lines())
                .singleElement()
                .asString()
                .startsWith("holdfast: ")
                .contains(cause);
    }

    @Test
    void aSettingKeepsItsEqualsSignsAndTheLastOneWins() {
        var command = CommandLine.populateCommand(
                new SandboxCommand(), "--set", "FxRates=GBP=1", "--set", " FxRates = GBP=1.27,AED=0.27 ");

        assertThat(command.options().parameters()).isEqualTo(Map.of("FxRates", "GBP=1.27,AED=0.27"));
        assertThat(command.options().manual()).isFalse();
    }
}
