package dev.holdfast.evm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.Teller;
import dev.holdfast.servers.DevChain;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrialsTest extends FaultyNodesFixture {
    @ParameterizedTest
    @CsvSource({"BSC, USDT", "ETHEREUM, USDT", "ETHEREUM, USDC"})
    void aFrozenHolderCannotSendAndAFrozenDepositCannotBeSwept(DevChain.Preset preset, String symbol) {
        TestChain real = TestChain.of(preset);
        Chain chain = real.chain();
        Teller teller = chain.teller(chain.network().teller());
        Money one = real.money(symbol, 1);
        List<String> ids = Stream.generate(TestChain::freshId).limit(30).toList();
        Address frozen = teller.depositAddress(ids.get(26));
        Address free = teller.depositAddress(ids.get(27));
        real.give(frozen, one);
        real.give(free, one);
        real.dev().setFrozen(symbol, frozen.value(), true);
        Chain.Send fromFrozen = new Chain.Send(frozen, frozen, one.asset().zero());
        Chain.Send tooMuch = new Chain.Send(free, free, one.plus(one));

        assertThat(chain.refused(List.of(fromFrozen, new Chain.Send(free, free, one), tooMuch), real.head()))
                .containsOnly(fromFrozen, tooMuch);
        assertThat(teller.unsweepable(one.asset(), ids, real.head())).containsOnly(ids.get(26));
    }

    @Test
    void aNodesOwnErrorIsNeverTakenForARefusal() {
        Chain.Send send = new Chain.Send(testChain.escrow(), testChain.escrow(), testChain.usdt(0));

        assertUnavailable(() -> through(first).refused(List.of(send), testChain.head() + 1_000), "behind");
    }

    @Test
    void onlyAnAccountWithCodeIsAContract() {
        Chain chain = TestChain.bsc().chain();

        assertThat(chain.isContract(chain.network().teller())).isTrue();
        assertThat(chain.isContract(TestChain.freshAddress())).isFalse();
    }
}
