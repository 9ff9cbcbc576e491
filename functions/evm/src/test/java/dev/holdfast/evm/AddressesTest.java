package dev.holdfast.evm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.TxHash;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AddressesTest {
    private static final String USDT = "0x55d398326f99059fF775485246999027B3197955";
    private static final String HASH = "ab".repeat(32);

    @ParameterizedTest
    @ValueSource(
            strings = {
                USDT,
                "0x55d398326f99059ff775485246999027b3197955",
                "0X55D398326F99059FF775485246999027B3197955",
                " " + USDT + "\r\n",
                "\uFEFF" + USDT + "\u00A0\u200B"
            })
    void anAddressIsTheSameHoweverItWasPasted(String typed) {
        assertThat(Addresses.checksummed(Addresses.parse(typed, "wallet"))).isEqualTo(USDT);
    }

    @Test
    void oneLetterInTheWrongCaseFailsTheChecksum() {
        assertRefused(() -> Addresses.parse(USDT.replace("fF", "Ff"), "wallet"), "bad_checksum");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "0x",
                USDT + "0",
                "55d398326f99059ff775485246999027b3197955",
                "TR7NHqjeKQxGTCi8q8ZY4pL8otSzgjLj6t"
            })
    void anythingElseIsNoAddress(String typed) {
        assertRefused(() -> Addresses.parse(typed, "wallet"), "invalid_address");
    }

    @Test
    void aHashMayLackItsPrefixButNotADigit() {
        assertThat(Addresses.parseHash(" " + HASH.toUpperCase(Locale.ROOT) + "\n", "wallet"))
                .isEqualTo(new TxHash("0x" + HASH));
        assertRefused(() -> Addresses.parseHash("0x" + HASH.substring(1), "wallet"), "invalid_hash");
        assertRefused(() -> Addresses.parseHash("SIM_" + HASH, "wallet"), "invalid_hash");
    }

    private static void assertRefused(Runnable parse, String code) {
        assertThatThrownBy(parse::run).isInstanceOfSatisfying(Refusal.class, refusal -> {
            assertThat(refusal.code()).isEqualTo(code);
            assertThat(refusal.field()).contains("wallet");
        });
    }
}
