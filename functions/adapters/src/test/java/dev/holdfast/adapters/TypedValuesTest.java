package dev.holdfast.adapters;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.adapters.json.Fields;
import dev.holdfast.adapters.json.Json;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.FeeTerms;
import dev.holdfast.evm.Addresses;
import dev.holdfast.evm.Signatures;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.BigRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.web3j.crypto.ECKeyPair;
import org.web3j.crypto.Keys;
import org.web3j.crypto.Sign;
import org.web3j.utils.Numeric;

/** Amounts, addresses and signatures, on their way from a request into core's values. */
class TypedValuesTest {
    private static final Asset USDT = new Asset("bsc", "USDT", 18);

    @Property(seed = "7", tries = 500)
    void anAmountIsExactAsANumberOrAString(@ForAll("amounts") Money amount) {
        for (String spelling : List.of(
                amount.plain(), '"' + amount.plain() + '"', "\" " + amount.plain() + " \"", amount.units() + "e-18")) {
            Fields body = Fields.of(Json.parse(("{\"amount\":" + spelling + "}").getBytes(UTF_8)));

            assertThat(USDT.exactly(body.amount("amount"), "amount")).isEqualTo(amount);
        }
    }

    @Property(seed = "7", tries = 2_000)
    void anyTextIsAPositiveAmountOrARefusalThatNamesTheField(@ForAll("numberLike") String text) {
        try {
            assertThat(Fields.of(Map.of("amount", text)).amount("amount"))
                    .isPositive()
                    .isLessThanOrEqualTo(new BigDecimal("1e12"));
        } catch (Refusal refusal) {
            assertThat(refusal.field()).contains("amount");
        }
    }

    @Property(seed = "7", tries = 500)
    void releasingInTwoPartsNeverCostsMoreFeeThanAtOnce(
            @ForAll("amounts") Money price,
            @ForAll @IntRange(max = 10_000) int firstPartBps,
            @ForAll @IntRange(max = 5_000) int feeBps,
            @ForAll FeeTerms.Bearer bearer) {
        FeeTerms fee = new FeeTerms(feeBps, bearer);
        Money gross = price.plus(fee.surchargeOn(price));
        Money first = gross.bpsRoundedDown(firstPartBps);

        Money inParts = fee.within(first, price).plus(fee.within(gross.minus(first), price));

        assertThat(fee.within(gross, price).units().subtract(inParts.units()))
                .isBetween(BigInteger.ZERO, BigInteger.ONE);
    }

    @Property(seed = "7", tries = 300)
    void anAddressIsTheSameInEveryCaseAndItsChecksumIsWeb3js(@ForAll @Size(20) byte[] bytes) {
        Address address = new Address(Numeric.toHexString(bytes));
        String checksummed = Keys.toChecksumAddress(address.value());

        assertThat(Addresses.checksummed(address)).isEqualTo(checksummed);
        for (String spelling :
                List.of(checksummed, address.value().toUpperCase(Locale.ROOT), " " + address.value() + "\n"))
            assertThat(Addresses.parse(spelling, "to")).isEqualTo(address);
    }

    @Property(seed = "7", tries = 300)
    void oneLetterInTheWrongCaseIsRefused(@ForAll @Size(20) byte[] bytes, @ForAll @IntRange(max = 39) int place) {
        char[] digits =
                Keys.toChecksumAddress(Numeric.toHexString(bytes)).substring(2).toCharArray();
        Assume.that(Character.isLetter(digits[place]));
        digits[place] = (char) (digits[place] ^ 'a' ^ 'A');
        String typo = new String(digits);
        Assume.that(typo.matches(".*[a-f].*") && typo.matches(".*[A-F].*"));

        assertThatThrownBy(() -> Addresses.parse("0x" + typo, "to")).hasMessageContaining("checksum");
    }

    @Property(seed = "7", tries = 40)
    void aSignatureProvesOneKeyAndOneTextAndNoBitOfItIsSpare(
            @ForAll @BigRange(min = "1", max = "1000000000000000000000000") BigInteger secret,
            @ForAll String text,
            @ForAll @IntRange(max = 511) int bit) {
        ECKeyPair key = ECKeyPair.create(secret);
        Optional<Address> owner = Optional.of(new Address("0x" + Keys.getAddress(key)));
        Sign.SignatureData parts = Sign.signPrefixedMessage(text.getBytes(UTF_8), key);
        byte[] signature = ByteBuffer.allocate(65)
                .put(parts.getR())
                .put(parts.getS())
                .put(parts.getV())
                .array();

        assertThat(Signatures.signer(text, Numeric.toHexString(signature))).isEqualTo(owner);
        assertThat(Signatures.signer(text + " ", Numeric.toHexString(signature)))
                .isNotEqualTo(owner);
        signature[bit / 8] ^= (byte) (1 << (bit % 8));
        assertThat(Signatures.signer(text, Numeric.toHexString(signature))).isNotEqualTo(owner);
    }

    @Provide
    Arbitrary<Money> amounts() {
        return Arbitraries.bigIntegers()
                .between(BigInteger.ONE, BigInteger.TEN.pow(30))
                .map(USDT::units);
    }

    @Provide
    Arbitrary<String> numberLike() {
        return Arbitraries.strings().withChars("0123456789999.,eE+- _$").ofMaxLength(14);
    }
}
