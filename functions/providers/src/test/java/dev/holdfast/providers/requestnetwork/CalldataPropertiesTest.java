package dev.holdfast.providers.requestnetwork;

import static dev.holdfast.providers.requestnetwork.AbiValue.address;
import static dev.holdfast.providers.requestnetwork.AbiValue.array;
import static dev.holdfast.providers.requestnetwork.AbiValue.bytes;
import static dev.holdfast.providers.requestnetwork.AbiValue.number;
import static dev.holdfast.providers.requestnetwork.AbiValue.tuple;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.providers.requestnetwork.Calldata.Approval;
import dev.holdfast.providers.requestnetwork.Calldata.Leg;
import dev.holdfast.providers.requestnetwork.Calldata.Payment;
import dev.holdfast.providers.requestnetwork.CalldataCheck.Expected;
import dev.holdfast.providers.requestnetwork.CalldataCheck.Item;
import dev.holdfast.providers.requestnetwork.CalldataCheck.Passed;
import dev.holdfast.providers.requestnetwork.CalldataCheck.Reason;
import dev.holdfast.providers.requestnetwork.CalldataCheck.Refused;
import dev.holdfast.providers.wire.Unreadable;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.web3j.crypto.Hash;

@PropertyDefaults(edgeCases = EdgeCasesMode.NONE)
class CalldataPropertiesTest {
    private static final Asset USDT = new Asset("bsc", "USDT", 18);
    private static final Address TOKEN = new Address("0x55d398326f99059ff775485246999027b3197955");
    private static final Address PAYER = new Address("0x" + "ab".repeat(20));
    private static final Address FEES = new Address("0x" + "fe".repeat(20));
    private static final Address STRANGER = new Address("0x" + "57".repeat(20));
    private static final RequestChain BSC = RequestChain.named("bsc").orElseThrow();

    private static final String APPROVE = selector("approve(address,uint256)");
    private static final String SINGLE =
            selector("transferFromWithReferenceAndFee(address,address,uint256,bytes,uint256,address)");
    private static final String BATCH = selector(
            "batchPayments((uint256,(address,uint256,address[],bytes,uint256,uint256,uint256)[])[],address[][],address)");

    /** Stands in the two words of a leg that only a conversion reads. */
    private static final AbiValue UNREAD = number(0x7e57_7e57_7e57L);

    @Property(seed = "5", tries = 100, edgeCases = EdgeCasesMode.FIRST)
    void anApprovalIsReadAndWrittenAsTheAbiHasIt(
            @ForAll("addresses") Address spender, @ForAll("words") BigInteger units) {
        assertThat(Calldata.decode(approval(spender, units))).isEqualTo(new Approval(spender, units));
        assertThat(new Approval(spender, units).encoded()).isEqualTo(approval(spender, units));
    }

    @Property(seed = "5", tries = 50)
    void aPaymentIsReadBackHoweverItsLegsAreGrouped(
            @ForAll("legs") List<Leg> legs, @ForAll int split, @ForAll("addresses") Address feeAddress) {
        int at = Math.floorMod(split, legs.size() + 1);
        String grouped = BATCH
                + tuple(
                                array(List.of(group(1, legs.subList(0, at)), group(2, legs.subList(at, legs.size())))),
                                array(List.of(array(List.of(address(TOKEN), address(STRANGER))), array(List.of()))),
                                address(feeAddress))
                        .hex();

        assertThat(Calldata.decode(grouped)).isEqualTo(new Payment(true, legs, feeAddress));
        assertThat(Calldata.decode(single(legs.get(0)))).isEqualTo(new Payment(false, legs.subList(0, 1), FEES));
    }

    @Property(seed = "5", tries = 50)
    void theExpectedPaymentPassesWithAnApprovalOfExactlyItsTotal(@ForAll("legs") List<Leg> legs) {
        BigInteger total = legs.stream().map(Leg::units).reduce(fees(legs), BigInteger::add);

        assertThat(check(batch(legs), legs)).isInstanceOfSatisfying(Passed.class, passed -> {
            assertThat(passed.fee()).isEqualTo(USDT.units(fees(legs)));
            assertThat(passed.transactions())
                    .map(transaction -> transaction.to() + " " + transaction.data())
                    .containsExactly(TOKEN + " " + approval(BSC.batch(), total), BSC.batch() + " " + batch(legs));
        });
    }

    @Property(seed = "5", tries = 50)
    void aLegThatDiffersInAnyWayIsRefusedForThatReason(@ForAll("legs") List<Leg> legs, @ForAll int which) {
        Leg leg = legs.get(Math.floorMod(which, legs.size()));
        Address to = leg.recipient();
        BigInteger units = leg.units();
        PaymentReference reference = leg.reference();
        BigInteger fee = leg.feeUnits();

        assertThat(reasonWith(legs, leg, new Leg(STRANGER, to, units, reference, fee)))
                .isEqualTo(Reason.WRONG_TOKEN);
        assertThat(reasonWith(legs, leg, new Leg(TOKEN, STRANGER, units, reference, fee)))
                .isEqualTo(Reason.WRONG_RECIPIENT);
        assertThat(reasonWith(legs, leg, new Leg(TOKEN, to, units.flipBit(0), reference, fee)))
                .isEqualTo(Reason.WRONG_AMOUNT);
        assertThat(reasonWith(legs, leg, new Leg(TOKEN, to, units, reference, fee.add(BigInteger.ONE))))
                .isEqualTo(Reason.FEE_TOO_HIGH);
        assertThat(reasonWith(legs, leg)).as("left out").isEqualTo(Reason.WRONG_REFERENCE);
        assertThat(reasonWith(legs, leg, leg, leg)).as("paid twice").isEqualTo(Reason.WRONG_REFERENCE);
    }

    @Property(seed = "5", tries = 50)
    void aGroupThatIsNotAPlainTokenPaymentIsUnreadable(
            @ForAll("legs") List<Leg> legs, @ForAll @IntRange(min = 3, max = 300) int kind) {
        assertUnreadable(batch(0, legs));
        assertUnreadable(batch(kind, legs));
    }

    @Property(seed = "5", tries = 60)
    void aFlippedBitInAnyWordThatIsReadChangesTheCallOrMakesItUnreadable(
            @ForAll("calls") String data, @ForAll @IntRange(max = 255) int bit) {
        Calldata original = Calldata.decode(data);

        for (int start = APPROVE.length(); start < data.length(); start += 64) {
            String word = data.substring(start, start + 64);
            if (word.equals(UNREAD.hex())) continue;
            String flipped = number(new BigInteger(word, 16).flipBit(bit)).hex();

            assertThat(decoded(data.substring(0, start) + flipped + data.substring(start + 64)))
                    .as("the word at digit %d", start)
                    .isNotEqualTo(Optional.of(original));
        }
    }

    @Property(seed = "5", tries = 60)
    void aCallThatIsCutShortOrRunsOnIsUnreadable(
            @ForAll("calls") String data, @ForAll int cut, @ForAll("words") BigInteger extra) {
        assertUnreadable(data.substring(0, Math.floorMod(cut, data.length())));
        assertUnreadable(data.substring(0, data.length() - 64 * (1 + Math.floorMod(cut, data.length() / 64))));
        assertUnreadable(data + number(extra).hex());
    }

    @Property(seed = "5", tries = 150)
    void garbageIsRefusedWithoutAnException(@ForAll("garbage") String data, @ForAll("legs") List<Leg> legs) {
        assertThat(check(data, legs)).isInstanceOf(Refused.class);
    }

    @Property(seed = "5", tries = 50)
    void anArrayMayNotClaimMoreElementsThanThereAreWords(@ForAll("words") BigInteger excess) {
        // Cut to an int, many of these lengths would be a harmless 1.
        BigInteger length =
                excess.shiftRight(33).add(BigInteger.ONE).shiftLeft(32).add(BigInteger.ONE);
        var in = new AbiReader(tuple(number(length), number(7)).hex());

        assertThatThrownBy(() -> in.fixedElements(in::number)).isInstanceOf(Unreadable.class);
    }

    @Provide
    Arbitrary<BigInteger> words() {
        return numbersOf(256);
    }

    @Provide
    Arbitrary<Address> addresses() {
        return numbersOf(160).map(number -> new Address("0x%040x".formatted(number)));
    }

    @Provide
    Arbitrary<List<Leg>> legs() {
        Arbitrary<PaymentReference> references = numbersOf(64).map(n -> new PaymentReference("%016x".formatted(n)));
        return Combinators.combine(addresses(), numbersOf(128), references, numbersOf(64))
                .as((to, units, reference, fee) -> new Leg(TOKEN, to, units, reference, fee))
                .list()
                .ofMinSize(1)
                .ofMaxSize(4)
                .uniqueElements(Leg::reference);
    }

    @Provide
    Arbitrary<String> calls() {
        return legs().flatMap(legs -> Arbitraries.of(batch(legs), single(legs.get(0)), approval(FEES, fees(legs))));
    }

    @Provide
    Arbitrary<String> garbage() {
        // Small numbers pass for offsets and lengths, so they get further into the reader than random ones.
        Arbitrary<String> words = Arbitraries.oneOf(
                        words().map(AbiValue::number),
                        Arbitraries.of(0, 1, 2, 32, 64, 96, 192, 224).map(small -> number(small)))
                .map(AbiValue::hex)
                .list()
                .ofMaxSize(20)
                .map(list -> String.join("", list));
        return Combinators.combine(
                        Arbitraries.of("", "0x", APPROVE, SINGLE, BATCH),
                        Arbitraries.oneOf(words, Arbitraries.strings().ofMaxLength(128)))
                .as(String::concat);
    }

    private static Arbitrary<BigInteger> numbersOf(int bits) {
        return Arbitraries.bigIntegers()
                .between(BigInteger.ZERO, BigInteger.TWO.pow(bits).subtract(BigInteger.ONE));
    }

    private static Optional<Calldata> decoded(String data) {
        try {
            return Optional.of(Calldata.decode(data));
        } catch (Unreadable refused) {
            return Optional.empty();
        }
    }

    private static void assertUnreadable(String data) {
        assertThat(decoded(data)).as(data).isEmpty();
    }

    private static Reason reasonWith(List<Leg> expected, Leg removed, Leg... added) {
        var legs = new ArrayList<>(expected);
        legs.remove(removed);
        legs.addAll(List.of(added));
        CalldataCheck check = check(batch(legs), expected);
        assertThat(check).isInstanceOf(Refused.class);
        return ((Refused) check).reason();
    }

    private static CalldataCheck check(String data, List<Leg> expected) {
        List<Item> items = expected.stream()
                .map(leg -> new Item(leg.recipient(), USDT.units(leg.units()), leg.reference()))
                .toList();
        return CalldataCheck.of(
                List.of(new ProposedCall(BSC.batch(), data, BigInteger.ZERO, Optional.empty())),
                new Expected(new Token(USDT, TOKEN, false), PAYER, items, USDT.units(fees(expected))));
    }

    private static BigInteger fees(List<Leg> legs) {
        return legs.stream().map(Leg::feeUnits).reduce(BigInteger.ZERO, BigInteger::add);
    }

    private static String selector(String signature) {
        return Hash.sha3String(signature).substring(0, 10);
    }

    private static String approval(Address spender, BigInteger units) {
        return APPROVE + tuple(address(spender), number(units)).hex();
    }

    private static String single(Leg leg) {
        AbiValue arguments = tuple(
                address(leg.token()),
                address(leg.recipient()),
                number(leg.units()),
                referenceOf(leg),
                number(leg.feeUnits()),
                address(FEES));
        return SINGLE + arguments.hex();
    }

    private static String batch(List<Leg> legs) {
        return batch(2, legs);
    }

    private static String batch(int kind, List<Leg> legs) {
        AbiValue arguments = tuple(array(List.of(group(kind, legs))), array(List.of()), address(FEES));
        return BATCH + arguments.hex();
    }

    private static AbiValue group(int kind, List<Leg> legs) {
        List<AbiValue> details = legs.stream()
                .map(leg -> tuple(
                        address(leg.recipient()),
                        number(leg.units()),
                        array(List.of(address(leg.token()))),
                        referenceOf(leg),
                        number(leg.feeUnits()),
                        UNREAD,
                        UNREAD))
                .toList();
        return tuple(number(kind), array(details));
    }

    private static AbiValue referenceOf(Leg leg) {
        return bytes(leg.reference().value().substring(2));
    }
}
