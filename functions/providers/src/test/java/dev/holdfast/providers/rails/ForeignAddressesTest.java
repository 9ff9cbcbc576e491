package dev.holdfast.providers.rails;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ForeignAddressesTest {
    @ParameterizedTest
    @CsvSource({
        "tron, TJRabPrwbZy45sbavfcjinPJC18kjpRTv8",
        "bitcoin, 1A1zP1eP5QGefi2DMPTfTL5SLmv7DivfNa",
        "bitcoin, 3J98t1WpEZ73CNmQviecrnyiWrnqRhWNLy",
        "bitcoin, bc1qw508d6qejxtdg4y5r3zarvary0c5xw7kv8f3t4",
        "bitcoin, bc1p0xlxvlhemja6c4dqv22uapctqupfhlxm9h8z3k2e72q4k9hcz7vqzk5jj0"
    })
    void anAddressFitsItsOwnNetworkAndNoSingleTypoDoes(String network, String address) {
        assertThat(ForeignAddresses.fits(network, address)).isTrue();
        assertThat(ForeignAddresses.fits("dogecoin", address)).isFalse();

        for (int place = 0; place < address.length(); place++) {
            char other = address.charAt(place) == 'q' ? 'p' : 'q';
            String typo = address.substring(0, place) + other + address.substring(place + 1);
            assertThat(ForeignAddresses.fits(network, typo)).as(typo).isFalse();
        }
    }

    @Test
    void aTokensOwnContractIsRefused() {
        assertThat(ForeignAddresses.fits("tron", "TR7NHqjeKQxGTCi8q8ZY4pL8otSzgjLj6t"))
                .isFalse();
    }
}
