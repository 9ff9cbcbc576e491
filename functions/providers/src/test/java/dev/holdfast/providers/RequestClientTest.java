package dev.holdfast.providers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.evm.UnsignedTransaction;
import dev.holdfast.providers.requestnetwork.Bill;
import dev.holdfast.providers.requestnetwork.CalldataCheck;
import dev.holdfast.providers.requestnetwork.CalldataCheck.Expected;
import dev.holdfast.providers.requestnetwork.CalldataCheck.Item;
import dev.holdfast.providers.requestnetwork.CalldataCheck.Passed;
import dev.holdfast.providers.requestnetwork.CalldataCheck.Reason;
import dev.holdfast.providers.requestnetwork.CalldataCheck.Refused;
import dev.holdfast.providers.requestnetwork.PaymentReference;
import dev.holdfast.providers.requestnetwork.PaymentSearch;
import dev.holdfast.providers.requestnetwork.ProposedCall;
import dev.holdfast.providers.requestnetwork.ProxyPayment;
import dev.holdfast.providers.requestnetwork.RequestChain;
import dev.holdfast.providers.requestnetwork.RequestClient;
import dev.holdfast.providers.requestnetwork.RequestStatus;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class RequestClientTest {
    private static final Token USDT =
            new Token(new Asset("bsc", "USDT", 18), new Address("0x55d398326f99059ff775485246999027b3197955"), false);
    private static final Address ESCROW = new Address("0x" + "ab".repeat(20));
    private static final Address SELLER = new Address("0x3dA250DC26D8DE90F30FE16CA3bAFA3c2EC2004a");
    private static final PaymentReference REFERENCE = new PaymentReference("EAC1E559FB9346FF");
    private static final Bill BILL = new Bill(USDT, SELLER, usdt("228"), "order-7f3a91");
    private static final Expected EXPECTED =
            new Expected(USDT, ESCROW, List.of(new Item(SELLER, usdt("228"), REFERENCE)), usdt("0.114"));
    private static final String REQUEST = "01f1e740d9ce438181ee47a2aa45a9a00109becddc532259f94942dd41b9ea172a";

    private final CannedServer server = new CannedServer();
    private final RequestClient client = new RequestClient(
            new RequestClient.Settings(server.url(), "key", "", 1_000), CannedServer.BRISK, Clock.systemUTC());

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void theSamplesAreRead() {
        server.answerWith("request-network/response-secure-payment-created");
        assertThat(client.createSecurePayment(BILL, Optional.empty()).requestId())
                .isEqualTo(REQUEST);

        server.answerWith("request-network/response-request-status-paid");
        RequestStatus status = client.status(REQUEST).orElseThrow();
        assertThat(status.paid()).isTrue();
        assertThat(status.merchantReference()).contains("order-7f3a91");
        assertThatThrownBy(() -> client.status("01ff")).hasMessageContaining("another request");

        server.answerWith("request-network/response-payments-search");
        assertThat(client.searchAll(PaymentSearch.byRequestId(REQUEST)))
                .extracting(row -> row.txHash().orElseThrow().substring(0, 8))
                .containsExactly("0x86d15b", "0x007cb9");

        server.answer(400, Samples.text("request-network/response-error-validation"));
        assertThatThrownBy(() -> client.createRequest(BILL))
                .hasMessageEndingWith("400: Validation failed; txHash: Expected 0x followed by 64 hex digits");
    }

    @Test
    void aTokenThatRequestNetworkLacksIsRefusedBeforeAnyCall() {
        var bridged = new Token(USDT.asset(), ESCROW, false);
        assertThatThrownBy(() -> new Bill(bridged, SELLER, usdt("1"), "order")).isInstanceOf(Refusal.class);
    }

    @Test
    void theSamplePayoutPassesWithItsFeeAndAnApprovalOfOurOwn() {
        List<ProposedCall> calls = samplePayout();
        var passed = (Passed) CalldataCheck.of(calls.subList(1, 2), EXPECTED);
        assertThat(passed.fee()).isEqualTo(usdt("0.114"));
        assertThat(passed.transactions())
                .extracting(UnsignedTransaction::data)
                .containsExactly(calls.get(0).data(), calls.get(1).data());
        assertThat(CalldataCheck.of(calls, EXPECTED)).isEqualTo(passed);
    }

    @Test
    void changingAnyDigitOfThePaymentButItsFeeIsRefused() {
        ProposedCall payment = samplePayout().get(1);
        int feeFrom = 10 + 4 * 64;
        int feeAddressTo = 10 + 6 * 64;
        for (int i = 0; i < payment.data().length(); i++) {
            if (i >= feeFrom && i < feeAddressTo) continue;
            var changed = new StringBuilder(payment.data());
            changed.setCharAt(i, changed.charAt(i) == '1' ? '2' : '1');
            assertThat(CalldataCheck.of(List.of(withData(payment, changed.toString())), EXPECTED))
                    .as("digit %d", i)
                    .isInstanceOf(Refused.class);
        }
    }

    @Test
    void anythingBesidesApprovalsAndOnePaymentIsRefused() {
        ProposedCall approval = samplePayout().get(0);
        ProposedCall payment = samplePayout().get(1);
        String feeAddress = "aa896dfd445566f58f89337eaf3c90424ddf1b95";
        assertThat(reason()).isEqualTo(Reason.NOT_ONE_PAYMENT);
        assertThat(reason(payment, payment)).isEqualTo(Reason.NOT_ONE_PAYMENT);
        assertThat(reason(payment, approval)).isEqualTo(Reason.NOT_ONE_PAYMENT);
        assertThat(reason(withData(approval, approval.data().replace("095ea7b3", "a9059cbb")), payment))
                .isEqualTo(Reason.UNREADABLE);
        assertThat(reason(withData(approval, approval.data().replace("0c5db7", "1c5db7")), payment))
                .isEqualTo(Reason.WRONG_APPROVAL_SIZE);
        assertThat(reason(withData(payment, payment.data() + "0".repeat(64)))).isEqualTo(Reason.UNREADABLE);
        assertThat(reason(withData(payment, payment.data().replace("60650000", "60650001"))))
                .isEqualTo(Reason.FEE_TOO_HIGH);
        assertThat(reason(withData(payment, payment.data().replace(feeAddress, "0".repeat(40)))))
                .isEqualTo(Reason.FEE_WITHOUT_ADDRESS);
        assertThat(reason(new ProposedCall(payment.to(), payment.data(), BigInteger.ZERO, Optional.of(137L))))
                .isEqualTo(Reason.WRONG_CHAIN);
    }

    @Test
    void referencesAndDestinationsMatchThePublishedExamples() {
        var reference = new PaymentReference("a0098add01acc736");
        assertThat(reference.value()).isEqualTo("0xa0098add01acc736");
        assertThat(reference.topic()).isEqualTo("0xc7c539abf3cdbbbf3c3a97b741582f8a0dc6a830717acb1fd0a092dc47e1eb90");
        assertThat(RequestChain.named("base")
                        .orElseThrow()
                        .destinationId(new Address("0x742d35Cc6634C0532925a3b844Bc454e4438f44e"), USDT.address()))
                .startsWith("0x742d35Cc6634C0532925a3b844Bc454e4438f44e@eip155:8453#B4FD67BB:0x55d398");
    }

    @Test
    void aLogCountsOnlyFromTheProxyAndItsFeeOnlyIfItWentSomewhere() {
        RequestChain bsc = BILL.chain();
        List<String> topics = List.of(ProxyPayment.TOPIC, REFERENCE.topic());
        String data = "0x%064x%064x%064x%064x%064x".formatted(number(USDT.address()), number(SELLER), 100, 7, 0);

        ProxyPayment payment =
                ProxyPayment.decode(bsc, bsc.proxy(), topics, data).orElseThrow();
        assertThat(payment.feeUnits()).isZero();
        assertThat(payment.pays(REFERENCE, USDT, SELLER)).isTrue();
        assertThat(payment.pays(REFERENCE, USDT, ESCROW)).isFalse();
        assertThat(ProxyPayment.decode(bsc, ESCROW, topics, data)).isEmpty();
        assertThat(ProxyPayment.decode(bsc, bsc.proxy(), topics, data.substring(0, 130)))
                .isEmpty();
    }

    private List<ProposedCall> samplePayout() {
        server.answerWith("request-network/response-payout-created");
        return client.createPayout(BILL, ESCROW).calls();
    }

    private static Reason reason(ProposedCall... calls) {
        return ((Refused) CalldataCheck.of(List.of(calls), EXPECTED)).reason();
    }

    private static ProposedCall withData(ProposedCall call, String data) {
        return new ProposedCall(call.to(), data, call.value(), call.chainId());
    }

    private static BigInteger number(Address address) {
        return new BigInteger(address.value().substring(2), 16);
    }

    private static Money usdt(String amount) {
        return USDT.asset().exactly(new BigDecimal(amount), "amount");
    }
}
