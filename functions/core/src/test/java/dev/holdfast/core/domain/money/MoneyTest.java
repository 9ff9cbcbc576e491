package dev.holdfast.core.domain.money;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.core.domain.Refusal;
import java.math.BigDecimal;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MoneyTest {
    private static final Asset ON_BSC = new Asset("bsc", "USDT", 18);
    private static final Asset ON_ETHEREUM = new Asset("ethereum", "USDT", 6);

    @ParameterizedTest
    @CsvSource({
        "0, 0",
        "1E+3, 1000",
        "97.500, 97.5",
        "1E-18, 0.000000000000000001",
        "12345678901.000000000000000001, 12345678901.000000000000000001"
    })
    void anAmountIsKeptExactlyAndWrittenPlainly(String typed, String plain) {
        assertThat(usdt(typed).plain()).isEqualTo(plain);
    }

    @Test
    void moreDecimalsThanTheTokenHasAreRefusedUnlessTheyAreZeros() {
        assertThat(ON_ETHEREUM.exactly(new BigDecimal("1.50000000"), "amount").units())
                .isEqualTo(1_500_000);
        assertThatThrownBy(() -> ON_ETHEREUM.exactly(new BigDecimal("1.0000001"), "amount"))
                .isInstanceOf(Refusal.class)
                .hasMessage("amount has more decimals than the 6 of USDT on ethereum");
    }

    @Test
    void itIsNeverNegative() {
        assertThatThrownBy(() -> usdt("1").minus(usdt("2"))).isInstanceOf(IllegalStateException.class);
        assertThat(usdt("1").above(usdt("2"))).isEqualTo(usdt("0"));
        assertThat(usdt("3").above(usdt("2"))).isEqualTo(usdt("1"));
    }

    @Test
    void oneTokenOnTwoChainsDoesNotMix() {
        assertThatThrownBy(() -> usdt("1").plus(ON_ETHEREUM.oneToken())).hasMessageContaining("Cannot mix");
        assertThatThrownBy(() -> usdt("1").exceeds(ON_ETHEREUM.oneToken())).hasMessageContaining("Cannot mix");
        assertThat(ON_BSC.sum(Stream.of(usdt("1"), ON_ETHEREUM.oneToken(), usdt("2"))))
                .isEqualTo(usdt("3"));
    }

    @Test
    void anEqualAmountCoversButDoesNotExceed() {
        assertThat(usdt("1").covers(usdt("1.0"))).isTrue();
        assertThat(usdt("1").exceeds(usdt("1.0"))).isFalse();
    }

    @Test
    void sharesRoundDown() {
        assertThat(usdt("39E-18").bpsRoundedDown(250)).isEqualTo(usdt("0"));
        assertThat(usdt("1").shareRoundedDown(usdt("2"), usdt("3"))).isEqualTo(usdt("0.666666666666666666"));
        assertThat(usdt("0.1234569").roundedDownTo(Money.PAYABLE_DECIMALS)).isEqualTo(usdt("0.123456"));
    }

    private static Money usdt(String amount) {
        return ON_BSC.exactly(new BigDecimal(amount), "amount");
    }
}
