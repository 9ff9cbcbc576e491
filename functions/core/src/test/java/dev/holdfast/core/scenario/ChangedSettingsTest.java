package dev.holdfast.core.scenario;

import static dev.holdfast.core.memory.Networks.ESCROW_WALLET;
import static dev.holdfast.core.scenario.Market.ADA;
import static dev.holdfast.core.scenario.Market.BO;
import static dev.holdfast.core.scenario.Market.BUYER;
import static dev.holdfast.core.scenario.Market.BUYERS_WALLET;
import static dev.holdfast.core.scenario.Market.SELLERS_WALLET;
import static dev.holdfast.core.scenario.Market.STRANGER;
import static dev.holdfast.core.scenario.Market.USDC;
import static dev.holdfast.core.scenario.Market.USDT;
import static dev.holdfast.core.scenario.Market.usdt;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.chain.Wallet;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.payin.IntentRequest;
import dev.holdfast.core.domain.payout.GateRules;
import dev.holdfast.core.domain.registry.Register;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.memory.Call;
import dev.holdfast.core.memory.Networks;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Settings decide what is offered, never what old money means. */
class ChangedSettingsTest extends Scenario {

    private static final Wallet SECOND = Networks.WALLETS.get(1);

    @ParameterizedTest
    @CsvSource({"REMOVED, unknown_token", "RETIRED, unknown_token", "REDEFINED, asset_changed"})
    void paymentsInATokenOutliveItsSettings(Token.Status change, String refusal) {
        Deal paid = usdcCheckout();
        Deal open = usdcCheckout();
        payUsdc(paid);
        Payout refund = paid.buyerStatesRefundAddress().refund();
        Token usdc = Networks.BSC.token("USDC");

        market.redefineBsc(bsc -> withTokens(
                bsc,
                switch (change) {
                    case RETIRED -> List.of(bsc.token("USDT"), usdc.as(change));
                    case REDEFINED ->
                        List.of(bsc.token("USDT"), new Token(USDC, Networks.address("another coin"), false));
                    default -> List.of(bsc.token("USDT"));
                }));

        refused(refusal, this::usdcCheckout);
        payUsdc(open);
        open.has("held 100");
        assertThat(refund.blocker()).isEmpty();
        refund.sendAndSettle().is("settled");
        assertThat(market.audit().lines())
                .anyMatch(line -> line.asset().equals(USDC)
                        && line.owed().plain().equals("100")
                        && line.shortfall().isZero());
        market.fundedOrder("5").has("held 5");
    }

    @Test
    void aTokenThatOnlyCameByMistakeIsKeptToo() {
        Deal order = market.checkout("100").buyerStatesRefundAddress();
        payUsdc(order);

        market.redefineBsc(bsc -> withTokens(bsc, List.of(bsc.token("USDT"))));

        order.refund().sendAndSettle().is("settled");
    }

    @Test
    void anAuditRegistersWhatAnEarlierReleaseWasPaidIn() {
        Deal order = usdcCheckout().buyerStatesRefundAddress();
        payUsdc(order);
        market.world.forgetRegisterAndIds();

        market.redefineBsc(bsc -> withTokens(bsc, List.of(bsc.token("USDT"))));
        assertThat(market.audit().problems()).singleElement().asString().contains("USDC on bsc");
        refused("asset_changed", order::refund);

        market.redefineBsc(bsc -> bsc);
        market.audit();
        market.redefineBsc(bsc -> withTokens(bsc, List.of(bsc.token("USDT"))));
        order.refund().sendAndSettle().is("settled");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aTokenThatIsRedefinedTogetherWithTheUpgradeIsRecognisedByItsReceipts(boolean auditComesFirst) {
        Deal order = market.checkout("100").buyerStatesRefundAddress();
        order.wasBookedUnpinned(order.buyerSends("100"), 0);
        market.world.forgetRegisterAndIds();
        UnaryOperator<Network> change =
                bsc -> withTokens(bsc, List.of(new Token(USDT, Networks.address("another coin"), false)));
        market.redefineBsc(change);

        if (auditComesFirst)
            assertThat(market.audit().problems()).singleElement().asString().contains("USDT on bsc");
        refused("asset_changed", () -> market.checkout("100"));
        market.redefineBsc(change);

        order.refund().sendAndSettle().is("settled");
    }

    @Test
    void anOrderIsNeverPaidOnAnotherChainOfTheSameName() {
        Deal order = market.fundedOrder("100");
        Network other = Networks.BSC.with(97, Networks.BSC.tokens(), Networks.BSC.wallet(), List.of());

        market.redefineBsc(bsc -> other);

        refused("asset_changed", () -> market.checkout("100"));
        assertThat(market.service.chains().of(USDT).network().chainId()).isEqualTo(56);
        assertThat(register().objectionsTo(other)).containsExactly("Payments on bsc were made on chain id 56, not 97");
        refused("asset_changed", () -> GateRules.requireSameAsset(order.now(), USDT, other));
    }

    @Test
    void aChainOrAContractCannotBeReadUnderASecondName() {
        market.fundedOrder("100");
        Network renamedChain = Networks.BASE.with(56, Networks.BASE.tokens(), Networks.BASE.wallet(), List.of());
        Token renamedToken = new Token(
                new Asset("bsc", "TETHER", 18), Networks.BSC.token("USDT").address(), false);

        assertThat(register().applyTo(renamedChain)).isEmpty();
        assertThat(register()
                        .applyTo(withTokens(Networks.BSC, List.of(renamedToken)))
                        .orElseThrow()
                        .tokens())
                .containsExactly(Networks.BSC.token("USDT").as(Token.Status.REMOVED));
    }

    @Test
    void aFormerWalletStaysScannedAndPaysItsOwnOrders() {
        Deal direct = market.directCheckout("100").signedBy(BUYERS_WALLET);
        market.changeWallet(SECOND);

        direct.buyerPays("100").has("held 100");
        direct.buyerStatesRefundAddress().refund("60").sendAndSettle().is("settled");
        TxHash moved = market.wallet.sendUnasked(List.of(new Call.Send(ESCROW_WALLET, SECOND.address(), usdt("40"))));
        market.settles();

        assertThat(market.review()).containsExactly(Finding.Kind.UNEXPLAINED_OUTFLOW);
        refused(
                "tx_mismatch",
                () -> market.directCheckout("40").signedBy(ESCROW_WALLET).buyerReports(moved));
    }

    @Test
    void afterTwoAdminsRecordAMoveOldOrdersArePaidFromTheNewWallet() {
        Deal old = market.deliveredOrder("100").isSwept();
        Payout signedBefore = old.release();
        Deal open = market.checkout("50");
        refused("wallet_in_use", () -> moves(ADA));
        market.changeWallet(SECOND);
        market.wallet.sendUnasked(List.of(new Call.Send(ESCROW_WALLET, SECOND.address(), usdt("100"))));
        market.settles();

        assertThat(moves(ADA)).isFalse();
        assertThat(moves(ADA)).isFalse();
        open.is("pending", "unfunded");
        assertThat(moves(BO)).isTrue();

        open.is("cancelled", "cancelled");
        assertThat(repeated(open).now().rail().wallet()).isEqualTo(SECOND);
        assertThat(signedBefore.blocker()).contains("custody_moved");
        market.later(Duration.ofHours(25));
        assertThat(market.audit().isProven()).isTrue();
        signedBefore.is("failed").retry().sendAndSettle().is("settled");
        market.chainShows(SELLERS_WALLET, "97.5");
        market.chainShows(SECOND.address(), "2.5");
        assertThat(market.audit().isProven()).isTrue();
    }

    @Test
    void aMoveDoesNotLetOldOrdersSpendNewOrdersMoney() {
        Deal old = market.fundedOrder("100");
        market.changeWallet(SECOND);
        market.fundedOrder("100").isSwept();
        market.audit();
        moves(ADA);
        moves(BO);

        refused("not_backed", old::refund);
        assertThat(market.audit().hasShortfall()).isTrue();
        refused("not_backed", old::refund);

        market.transfer(STRANGER, SECOND.address(), usdt("100"));
        market.settles();
        market.audit();
        refused("not_backed", old::refund);
        market.dismiss(Finding.Kind.UNCLAIMED_TRANSFER);
        market.audit();
        old.refund().sendAndSettle().is("settled");
    }

    @Test
    void moneyThatReachesALostWalletAfterTheMoveBlocksNobodyAndIsNotPaidFromTheNewOne() {
        Deal honest = market.fundedOrder("100");
        Deal thiefs = market.fundedOrder("100");
        market.changeWallet(SECOND);
        moves(ADA);
        moves(BO);
        market.operatorPaysIn(SECOND.address(), "200");
        thiefs.buyerPays("90");
        market.world.chain("base").node().isDown = true;

        assertThat(market.audit().hasShortfall()).isFalse();
        thiefs.refund().is("ready");
        refused("not_backed", thiefs::refundSurplus);
        honest.refund().is("ready");
    }

    @Test
    void writingOffWhatCameAfterAMoveDoesNotHideWhatTheNewWalletLacks() {
        Deal old = market.fundedOrder("100");
        market.changeWallet(SECOND);
        market.fundedOrder("300").isSwept();
        moves(ADA);
        moves(BO);

        old.buyerPays("100").adjust("100", Account.SURPLUS, Account.OUTSIDE);

        assertThat(market.audit().lines().get(0).shortfall()).isEqualTo(usdt("100"));
        refused("not_backed", old::refund);
    }

    @Test
    void moneyThatFundsANewOrderDuringTheAuditCoversNoOldOne() {
        Deal old = market.fundedOrder("100");
        market.changeWallet(SECOND);
        moves(ADA);
        moves(BO);
        Deal direct = market.directCheckout("100").signedBy(BUYERS_WALLET);
        market.bsc.node().withheld.add(direct.buyerSends("100"));
        market.settles();

        market.justBefore("journal.names", () -> market.bsc.node().recover());

        assertThat(market.audit().hasShortfall()).isTrue();
        refused("not_backed", old::refund);
    }

    @Test
    void neitherTheThiefsOwnTransferNorAnEarlierOverrulingHoldsUpAnOldOrder() {
        Deal overruled = market.fundedOrder("100");
        Deal other = market.fundedOrder("100").isSwept();
        market.changeWallet(SECOND);
        moves(ADA);
        moves(BO);
        market.operatorPaysIn(SECOND.address(), "200");
        for (Command admin : List.of(ADA, BO))
            market.service.overrulings().overrule(admin, overruled.id(), null, null, "Paid in");
        overruled.refund().sendAndSettle();

        market.wallet.sendUnasked(List.of(new Call.Send(ESCROW_WALLET, other.address(), usdt("1"))));
        overruled.buyerPays("100");

        assertThat(market.audit().hasShortfall()).isFalse();
        other.refund().is("ready");
        refused("not_backed", other::refundSurplus);
    }

    @Test
    void nothingIsPaidOnAPaymentsOwnChainUnderAnotherName() {
        Deal order = market.fundedOrder("100");
        Network renamed = Networks.ETHEREUM.with(56, Networks.ETHEREUM.tokens(), Networks.ETHEREUM.wallet(), List.of());

        GateRules.requireSameAsset(order.now(), Market.ETHEREUM_USDT, Networks.ETHEREUM);
        refused("asset_changed", () -> GateRules.requireSameAsset(order.now(), Market.ETHEREUM_USDT, renamed));
    }

    @Test
    void aSuccessorCanBeLostInTurnAndTakesWhatWasMadeGoodWithIt() {
        Deal old = market.fundedOrder("100");
        market.changeWallet(SECOND);
        moves(ADA);
        moves(BO);
        market.transfer(STRANGER, SECOND.address(), usdt("100"));
        for (Command admin : List.of(ADA, BO))
            market.service.overrulings().overrule(admin, old.id(), null, null, "Paid in");
        market.changeWallet(Networks.WALLETS.get(2));
        market.fundedOrder("100").isSwept();

        moves(ADA, SECOND.address());
        assertThat(moves(BO, SECOND.address())).isTrue();

        refused("not_backed", old::refund);
    }

    @Test
    void anIntentThatIsRepeatedUnderItsKeyGivesNoLostAddress() {
        IntentRequest intent = Market.intent(market.order("50", "USDT"), "offer", USDT, Provider.SCANNER);
        market.checkout(Market.keyed(BUYER, "key", "body"), intent);
        market.changeWallet(SECOND);
        moves(ADA);
        moves(BO);

        refused("custody_moved", () -> market.checkout(Market.keyed(BUYER, "key", "body"), intent));
    }

    @Test
    void aCheckoutThatAnInterruptedMoveLeftOpenIsReplacedAndTheLostWalletIsNeverOfferedAgain() {
        Deal open = market.checkout("50");
        market.changeWallet(SECOND);
        moves(ADA);
        market.crashesAt("journal.append", () -> moves(BO));

        assertThat(repeated(open).address()).isNotEqualTo(open.address());
        market.changeWallet(Networks.WALLETS.get(0));
        refused("custody_moved", () -> market.checkout("50"));
    }

    @Test
    void aPlainCancellationFinishesIfTheNodeStillHasTheStateBeforeIt() {
        Payout payout =
                market.deliveredOrder("100").isSwept().releasePlainly(null).cancel();
        market.chain.mine(300);
        payout.send();
        market.chain.mine(120);
        market.bsc.node().statesKept = 128;

        market.poll();

        payout.is("cancelled");
    }

    @Test
    void oneThatNoNodeCanProveIsInReviewUntilTwoAdminsEndIt() {
        Payout payout =
                market.deliveredOrder("100").isSwept().releasePlainly(null).cancel();
        payout.send();
        market.chain.mine(200);
        market.bsc.node().statesKept = 128;

        assertThat(market.audit().isProven()).isTrue();
        assertThat(market.finding(Finding.Kind.UNPROVEN_PAYOUT).detail()).contains(payout.id());
        payout.is("cancelling").overrideAs(BO).is("cancelled");
        market.audit();
        assertThat(market.review()).isEmpty();
    }

    @Test
    void oneThatWasPaidUnseenIsNoShortfall() {
        Payout payout = market.deliveredOrder("100").isSwept().releasePlainly(null);
        market.bsc.node().withheld.add(payout.send());
        market.chain.mine(200);
        market.bsc.node().statesKept = 128;

        assertThat(market.audit().problems()).singleElement().asString().contains("may have been sent");
        assertThat(market.review()).containsExactly(Finding.Kind.UNPROVEN_PAYOUT);
    }

    private Register register() {
        return market.world.ports().keys().registry().read();
    }

    private boolean moves(Command admin) {
        return moves(admin, ESCROW_WALLET);
    }

    private boolean moves(Command admin, Address lost) {
        market.world.pass(Duration.ofSeconds(1));
        return market.service
                .custodyMoves()
                .record(admin, lost, "Its keys were stolen")
                .isAgreed();
    }

    private Deal repeated(Deal checkout) {
        return market.checkout(
                BUYER, Market.intent(checkout.order().id().purchaseRequestId(), "offer", USDT, Provider.SCANNER));
    }

    private Deal usdcCheckout() {
        return market.checkout("100", "USDC", USDC);
    }

    private void payUsdc(Deal order) {
        market.transfer(BUYERS_WALLET, order.address(), USDC.exactly(new BigDecimal("100"), "amount"));
        market.settles();
    }

    private static Network withTokens(Network network, List<Token> tokens) {
        return network.with(network.chainId(), tokens, network.wallet(), List.of());
    }
}
