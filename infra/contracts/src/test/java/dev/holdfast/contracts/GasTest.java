package dev.holdfast.contracts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.contracts.DeployedTeller.Payout;
import dev.holdfast.contracts.DeployedTeller.Sweep;
import dev.holdfast.servers.Abi;
import dev.holdfast.servers.Artifact;
import dev.holdfast.servers.Create2;
import dev.holdfast.servers.ProjectRoot;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Gas is deterministic, so the documented figures can be held to the contract exactly. */
class GasTest extends OnEthereum {
    private final List<String> rows = new ArrayList<>();

    @Test
    void theDocumentedFiguresAreWhatTheContractUses() throws IOException {
        give(chain.escrow(), 1000);
        String initCode = Artifact.named("Teller").initCode(SELLER);
        measure("Deploy", chain.arrange(Create2.DEPLOYER, DeployedTeller.word(0) + initCode.substring(2)));

        measure("`sweep`, an address's first", teller.sweep(funded(1)));
        measure("`sweep`, the same address again", teller.sweep(funded(1)));
        measure("`approve` on the token", teller.approve(USDT, 100));
        measure("`pay`, one payout", teller.pay(List.of(), toNewcomer(1)));

        teller.approve(USDT, 100);
        measure("`pay`, one first sweep and one payout", teller.pay(List.of(funded(2)), toNewcomer(2)));

        teller.approve(USDT, 1000);
        List<Sweep> sweeps = IntStream.range(10, 20).mapToObj(GasTest::funded).toList();
        Payout[] payouts = IntStream.range(10, 20).mapToObj(GasTest::toNewcomer).toArray(Payout[]::new);
        measure("`pay`, ten of each", teller.pay(sweeps, payouts));
        measure("`void`, one id", teller.voidId(99));

        assertThat(Files.readString(ProjectRoot.find().resolve("docs/teller.md")))
                .contains(String.join("\n", rows));
    }

    private void measure(String what, String hash) {
        long gas = Long.decode(chain.receipt(hash).path("gasUsed").asText());
        rows.add(String.format(Locale.ROOT, "| %s | %,d |", what, gas));
    }

    private static Sweep funded(int salt) {
        give(teller.depositAddress(salt), 100);
        return new Sweep(salt, USDT);
    }

    private static Payout toNewcomer(int id) {
        return new Payout(id, USDT, Abi.address(Abi.topic("seller " + id)), 100, DeployedTeller.FAR_FUTURE);
    }
}
