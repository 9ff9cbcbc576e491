package dev.holdfast.evm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Block;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.TellerPayout;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.Teller;
import dev.holdfast.evm.Transactions.Payout;
import dev.holdfast.evm.Transactions.Sweep;
import dev.holdfast.servers.DevChain;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TellerTest {
    private final TestChain testChain = TestChain.bsc();
    private final Chain chain = testChain.chain();
    private final Network network = chain.network();
    private final Teller teller = chain.teller(network.teller());

    @ParameterizedTest
    @CsvSource({"BSC, 3", "ETHEREUM, 4"})
    void depositsAreSweptAndPaidOutInOneTransaction(DevChain.Preset preset, int transactionCount) {
        TestChain on = TestChain.of(preset);
        Chain here = on.chain();
        Address address = here.network().teller();
        Teller contract = here.teller(address);
        String payment = TestChain.freshId();
        Address seller = TestChain.freshAddress();
        Instant deadline = on.dev().time().plusSeconds(600);
        List<Payout> payouts = List.of(
                new Payout(TestChain.freshId(), seller, on.usdt(60), deadline),
                new Payout(TestChain.freshId(), seller, on.money("USDC", 5), deadline),
                new Payout(TestChain.freshId(), seller, on.usdt(30), deadline));
        long start = on.head();
        on.give(contract.depositAddress(payment), on.usdt(100));
        on.give(on.escrow(), on.money("USDC", 5));

        var transactions = Transactions.tellerPay(
                here.network(),
                on.escrow(),
                address,
                List.of(new Sweep(payment, on.usdt(0).asset())),
                payouts);
        Receipt receipt = here.receipt(on.send(transactions)).orElseThrow();

        assertThat(transactions).hasSize(transactionCount);
        assertThat(receipt.succeeded()).isTrue();
        assertThat(receipt.payouts())
                .extracting(
                        TellerPayout::teller,
                        TellerPayout::instructionId,
                        paid -> paid.transfer().amount())
                .containsExactlyElementsOf(payouts.stream()
                        .map(payout -> tuple(address, payout.instructionId(), payout.amount()))
                        .toList());
        assertThat(here.balanceOf(on.usdt(0).asset(), seller, on.head())).isEqualTo(on.usdt(90));
        String allowance = dev.holdfast.servers.Abi.call(
                "allowance(address,address)", on.escrow().value(), address.value());
        assertThat(new AbiReader(on.dev().call(on.dev().token("USDT").address(), allowance)).unsigned(0))
                .isZero();

        String id = payouts.get(0).instructionId();
        var use = new Teller.Use(Teller.Outcome.PAID, receipt.block().time());
        assertThat(contract.uses(List.of(TestChain.freshId(), id), here.tip().head()))
                .isEqualTo(Map.of(id, use));
        assertThat(contract.find(id, use, start, here.tip().head())).contains(receipt);
    }

    @Test
    void aVoidedIdIsFoundAndWasUnusedOneBlockEarlier() {
        String id = TestChain.freshId();
        Block before = chain.tip().head();

        TxHash hash =
                testChain.send(Transactions.tellerVoid(network, testChain.escrow(), network.teller(), List.of(id)));

        Block head = chain.tip().head();
        var use = new Teller.Use(Teller.Outcome.VOIDED, head.time());
        assertThat(teller.uses(List.of(id), before)).isEmpty();
        assertThat(teller.uses(List.of(id), head)).isEqualTo(Map.of(id, use));
        assertThat(teller.find(id, use, before.number(), head).map(Receipt::hash))
                .contains(hash);
    }

    @Test
    void aLongListOfDepositsKeepsItsOrderAndCountsWhatAStrangerSwept() {
        List<String> payments = Stream.generate(TestChain::freshId).limit(450).toList();
        Asset usdt = testChain.usdt(0).asset();
        String paid = payments.get(401);
        testChain.give(teller.depositAddress(paid), testChain.usdt(70));
        testChain.send(Transactions.tellerSweep(
                network, testChain.account(3), network.teller(), List.of(new Sweep(paid, usdt))));
        testChain.give(teller.depositAddress(paid), testChain.usdt(30));

        List<Teller.Deposit> deposits = teller.deposits(usdt, payments, testChain.head());

        assertThat(deposits)
                .hasSize(450)
                .filteredOn(deposit -> deposit.received().isPositive())
                .hasSize(1);
        assertThat(deposits.get(401)).isEqualTo(new Teller.Deposit(testChain.usdt(30), testChain.usdt(70)));
    }

    @Test
    void theDeploymentLandsWhereTheNetworkExpectsIt() {
        Address wallet = testChain.account(4);
        Chain fresh =
                EvmChains.open("bsc=" + testChain.dev().rpcUrl(), "", wallet).named("bsc");
        Teller expected = fresh.teller(fresh.network().teller());
        assertThat(expected.isDeployedFor(wallet)).isFalse();

        testChain.send(Transactions.deployTeller(fresh.network()));

        assertThat(expected.isDeployedFor(wallet)).isTrue();
        assertThat(expected.isDeployedFor(testChain.escrow())).isFalse();
    }

    @Test
    void neitherAnotherContractNorACopyOfTheCodeIsATeller() {
        Address copy = TestChain.freshAddress();
        testChain
                .dev()
                .rpc(
                        "anvil_setCode",
                        copy.value(),
                        testChain.dev().rpc("eth_getCode", network.teller().value(), "latest"));

        assertThat(chain.teller(copy).isDeployedFor(testChain.escrow())).isFalse();
        assertThat(chain.teller(network.token("USDT").address()).isDeployedFor(testChain.escrow()))
                .isFalse();
    }
}
