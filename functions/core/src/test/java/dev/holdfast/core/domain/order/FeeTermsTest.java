package dev.holdfast.core.domain.order;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import java.math.BigDecimal;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class FeeTermsTest {
    @ParameterizedTest
    @CsvSource(useHeadersInDisplayName = true, textBlock = """
            bearer,   price,    surcharge, released, fee
            SELLER,   100,      0,         100,      2.5
            SELLER,   100,      0,         40,       1
            SELLER,   100,      0,         39E-18,   0
            BUYER,    100,      2.5,       102.5,    2.5
            BUYER,    100,      2.5,       41,       1
            BUYER,    1.000001, 0.025,     1.025001, 0.025
            PLATFORM, 100,      0,         100,      0
            """)
    void theBearerDecidesWhatIsAddedAndWhatIsKept(
            FeeTerms.Bearer bearer, String price, String surcharge, String released, String fee) {
        FeeTerms terms = new FeeTerms(250, bearer);
        assertThat(terms.surchargeOn(usdt(price))).isEqualTo(usdt(surcharge));
        assertThat(terms.within(usdt(released), usdt(price))).isEqualTo(usdt(fee));
    }

    @ParameterizedTest
    @EnumSource(names = {"SELLER", "BUYER"})
    void releasingInPartsNeverCostsTheSellerMore(FeeTerms.Bearer bearer) {
        FeeTerms terms = new FeeTerms(333, bearer);
        Money price = usdt("100");
        Money all = price.plus(terms.surchargeOn(price));
        Money part = usdt("33.333333333333333333");
        Money inParts = terms.within(part, price).plus(terms.within(all.minus(part), price));
        assertThat(terms.within(all, price).covers(inParts)).isTrue();
    }

    private static Money usdt(String amount) {
        return new Asset("bsc", "USDT", 18).exactly(new BigDecimal(amount), "amount");
    }
}
