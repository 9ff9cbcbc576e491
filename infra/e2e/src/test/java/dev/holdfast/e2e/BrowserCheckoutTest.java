package dev.holdfast.e2e;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Route;
import com.microsoft.playwright.options.ElementState;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A buyer on the checkout page. No test reloads it to see a change. */
class BrowserCheckoutTest {
    private static final String PAY = "Pay with Test wallet";
    private static final String UNANSWERED = "Your wallet was asked to pay";
    private static final String NOT_PAID = "My wallet shows no payment and no open request";
    private static final String SENT = "Your wallet has sent transaction";

    @AutoClose
    private static final Market market = Market.start();

    @Test
    void aBuyerScansTheCodeThenPaysWithAWalletThatWasOnAnotherChain() throws Exception {
        Deal deal = market.intent("120.5");
        try (BrowserTab tab = BrowserTab.onPhone(url(deal))) {
            tab.sees(".total", "120.5 USDT");
            tab.sees(".network", "BNB Smart Chain (BEP-20)");
            assertThat(tab.page.locator("#time-left")).hasText(Pattern.compile("5\\d:\\d\\d"));
            tab.inspect("checkout-phone");
            assertThat(tab.scanQrCode()).isEqualTo(deal.depositAddress);
            tab.button("Copy the address").click();
            assertThat(tab.page.evaluate("navigator.clipboard.readText()")).isEqualTo(deal.depositAddress);

            tab.button(PAY).click();
            tab.sees(".outcome", "Payment seen");
            tab.seesNo(".qr");
            assertThat(tab.page.locator("#details a"))
                    .hasAttribute(
                            "href",
                            "https://bscscan.com/tx/"
                                    + deal.payment()
                                            .at("/blockchain/transactionHash")
                                            .asText());
            tab.inspect("checkout-confirming");

            market.settle();
            tab.sees(".outcome", "arrived in full");
            assertThat(tab.page.getByText("Back to the shop"))
                    .hasAttribute("href", market.sandbox.info().apiUrl() + "/#" + deal.orderId);
            deal.assertBalances("held 120.5");
        }
    }

    @Test
    void aShortPaymentIsToppedUpWhileThePhoneSleepsAndTheExcessGetsARefundAddress() throws Exception {
        Deal deal = market.intent("100");
        try (BrowserTab tab = BrowserTab.onDesktop(url(deal))) {
            tab.sees(".total", "100 USDT");
            deal.paid("40");
            tab.sees("#stage", "40 USDT has arrived. Send the remaining 60 USDT");
            tab.page.getByLabel("With amount").check();
            assertThat(tab.scanQrCode())
                    .isEqualToIgnoringCase("ethereum:%s@56/transfer?address=%s&uint256=%s"
                            .formatted(
                                    market.bsc.token("USDT").address(),
                                    deal.depositAddress,
                                    Market.units(market.bsc, "USDT", "60")));
            tab.inspect("checkout-short");

            tab.context.setOffline(true);
            deal.paid("75");
            tab.context.setOffline(false);
            tab.sees("#stage", "15 USDT on BNB Smart Chain does not count towards the order");

            tab.page.getByLabel("Refund address").fill("0x1234");
            tab.button("Save").click();
            tab.sees("#refund", "not a usable address");
            tab.inspect("checkout-overpaid");
            tab.page.getByLabel("Refund address").fill("  " + deal.refundAddress + " ");
            tab.button("Save").click();
            tab.sees("#refund bdi.mono", deal.refundAddress);
            deal.assertBalances("held 100, surplus 15");
        }
    }

    @Test
    void aBuyerWithAContractWalletIsAskedForAnAddressOnTheNetworkThatTheMoneyCameOn() throws IOException {
        Deal deal = market.intent("100").withAddresses();
        market.bsc.rpc("anvil_setCode", deal.refundAddress, "0x00");
        // The poller starts on a chain where it first finds it, so it must have seen Ethereum before.
        market.poll();
        deal.pay(market.ethereum, "USDT", "100");
        market.settle();
        assertThat(deal.funds().path("otherAssets").findValuesAsText("surplus")).containsExactly("100");
        String onEthereum = Market.freshAddress();
        try (BrowserTab tab = BrowserTab.onDesktop(url(deal))) {
            tab.sees("#refund", "You are owed money on Ethereum");
            tab.inspect("checkout-refund-network");
            tab.page.getByLabel("Refund address").fill(onEthereum);
            tab.button("Save").click();
            tab.sees("#refund", "Refund address on Ethereum" + onEthereum);
            tab.seesNo("#refund form");
        }
        JsonNode refund = deal.admin("refund", Map.of("network", "ethereum", "token", "USDT"))
                .data();
        assertThat(refund.path("recipient").asText()).isEqualToIgnoringCase(onEthereum);
    }

    @Test
    void aPartPaymentWhileTheWalletIsBeingUnlockedStopsItAndTheNextTryPaysOnlyTheRest() {
        Deal deal = market.intent("100");
        try (BrowserTab tab = BrowserTab.onDesktop(url(deal))) {
            BrowserWalletPrompt unlocking = BrowserWalletPrompt.toUnlock(tab);
            tab.button(PAY).click();
            unlocking.awaitOpen();
            deal.paid("40");
            unlocking.confirm();
            tab.sees("#wallet", "This payment has changed in the meantime");
            assertThat(deposited(deal)).isEqualTo("40");

            tab.button(PAY).click();
            unlocking.confirm();
            tab.sees(".outcome", "Payment seen");
            market.settle();
            deal.assertBalances("held 100");
        }
    }

    @Test
    void theAmountToCopyFollowsAPartPaymentOnANetworkThatOnlyShkeeperReads() {
        Deal deal = market.order("100").intend(Map.of("provider", "shkeeper", "network", "tron"));
        try (BrowserTab tab = BrowserTab.onDesktop(url(deal))) {
            tab.sees("#transfer .fields", "Exact amount102");
            market.client.shkeeper().deposit(deal.depositAddress, "40");
            market.client.awaitIdle();
            deal.assertBalances("held 40");
            tab.sees("#stage", "Send the remaining 62 USDT");

            tab.sees("#transfer .fields", "Exact amount62");
            tab.button("Copy the amount").click();
            assertThat(tab.page.evaluate("navigator.clipboard.readText()")).isEqualTo("62");
        }
    }

    @Test
    void aReloadDuringTheWalletsPromptOffersNoWayToPayUntilTheBuyerHasCheckedTheWallet() {
        Deal deal = market.intent("100");
        try (BrowserTab tab = BrowserTab.onDesktop(url(deal))) {
            payUpToThePrompt(tab);
            tab.page.reload();
            assertHeldBack(tab, UNANSWERED);

            tab.button(NOT_PAID).click();
            payInFull(tab, deal);
        }
    }

    @Test
    void otherTabsOfferNoWayToPayFromTheWalletsPromptUntilTheyThemselvesShowThePayment() throws IOException {
        Deal deal = market.intent("100");
        try (BrowserTab first = BrowserTab.onDesktop(url(deal));
                BrowserTab second = first.another()) {
            assertThat(second.button(PAY)).isVisible();
            BrowserWalletPrompt prompt = payUpToThePrompt(first);
            assertHeldBack(second, UNANSWERED);
            second.inspect("checkout-second-tab");
            try (BrowserTab openedLater = first.another()) {
                assertHeldBack(openedLater, UNANSWERED);
            }

            second.page.route("**/checkout", Route::abort);
            prompt.confirm();
            first.sees(".outcome", "Payment seen");
            assertHeldBack(second, SENT);

            second.page.unrouteAll();
            market.settle();
            second.sees(".outcome", "arrived in full");
            deal.assertBalances("held 100");
        }
    }

    @Test
    @Tag("full")
    void decliningInOneTabLetsTheOtherPay() {
        Deal deal = market.intent("100");
        try (BrowserTab first = BrowserTab.onDesktop(url(deal));
                BrowserTab second = first.another()) {
            BrowserWalletPrompt prompt = payUpToThePrompt(first);
            assertHeldBack(second, UNANSWERED);

            prompt.decline();
            first.sees("#wallet", "You declined");
            payInFull(second, deal);
        }
    }

    @Test
    @Tag("full")
    void aTabThatIsClosedDuringThePromptDoesNotLockTheBuyerOut() {
        Deal deal = market.intent("100");
        try (BrowserTab remaining = BrowserTab.onDesktop(url(deal))) {
            try (BrowserTab closed = remaining.another()) {
                payUpToThePrompt(closed);
            }
            assertHeldBack(remaining, UNANSWERED);

            remaining.button(NOT_PAID).click();
            payInFull(remaining, deal);
        }
    }

    @Test
    @Tag("full")
    void anAttemptThatWasGivenUpInAnotherTabNeitherPaysNorClearsTheNewOne() {
        Deal deal = market.intent("100");
        try (BrowserTab first = BrowserTab.onDesktop(url(deal));
                BrowserTab second = first.another()) {
            BrowserWalletPrompt unlocking = BrowserWalletPrompt.toUnlock(first);
            first.button(PAY).click();
            second.button(NOT_PAID).click();
            BrowserWalletPrompt prompt = payUpToThePrompt(second);
            assertHeldBack(first, UNANSWERED);

            // The notice is drawn anew when the first tab's attempt ends.
            var noticeBefore = first.page.querySelector("#wallet .sent");
            unlocking.confirm();
            noticeBefore.waitForElementState(ElementState.HIDDEN);
            assertHeldBack(first, UNANSWERED);
            assertThat(deposited(deal)).isEqualTo("0");

            prompt.confirm();
            second.sees(".outcome", "Payment seen");
            market.settle();
            deal.assertBalances("held 100");
        }
    }

    @Test
    @Tag("full")
    void aBuyerWhoseBrowserForbidsStorageCanDeclineAndThenPay() {
        Deal deal = market.intent("100");
        try (BrowserTab tab = BrowserTab.onDesktop(url(deal))) {
            tab.page.addInitScript("""
                    for (const name of ["localStorage", "sessionStorage"])
                      Object.defineProperty(window, name, { get() { throw new DOMException("", "SecurityError"); } });
                    """);
            tab.page.reload();
            BrowserWalletPrompt prompt = payUpToThePrompt(tab);
            prompt.decline();
            tab.sees("#wallet", "You declined");

            tab.button(PAY).click();
            prompt.confirm();
            tab.sees(".outcome", "Payment seen");
            market.settle();
            deal.assertBalances("held 100");
        }
    }

    @Test
    @Tag("full")
    void aTabWhoseSharedStorageIsFullStillRemembersThePromptOverAReload() {
        Deal deal = market.intent("100");
        try (BrowserTab tab = BrowserTab.onDesktop(url(deal))) {
            tab.page.evaluate("""
                    () => { localStorage.__proto__ = Object.create(Storage.prototype, {
                      setItem: { value() { throw new DOMException("", "QuotaExceededError"); } } }); }""");
            payUpToThePrompt(tab);
            assertThat(tab.page.evaluate("localStorage.length")).isEqualTo(0);
            tab.page.reload();
            assertHeldBack(tab, UNANSWERED);

            tab.button(NOT_PAID).click();
            payInFull(tab, deal);
        }
    }

    @Test
    void aPersianReaderSeesAConvertedPriceExpireAndTheirLateMoneyOwedBack() throws IOException {
        Deal deal = new Deal(market).register("80", "EUR").intend(Map.of("token", "USDC"));
        String amount = deal.intent.path("amount").asText();
        try (BrowserTab tab = BrowserTab.onPhone(url(deal) + "&lang=fa")) {
            tab.sees(".total", amount + " USDC");
            tab.sees("#details", "1 EUR = " + deal.payment().at("/quote/fxRate").asText() + " USD");
            assertThat(tab.page.locator("html")).hasAttribute("dir", "rtl");
            tab.inspect("checkout-persian");

            market.after(Duration.ofMinutes(61));
            tab.sees(".outcome", "مهلت تمام شد");
            tab.seesNo(".qr, #wallet button");
            tab.button("English").click();
            deal.paid(amount);
            tab.sees(".outcome", "Not paid in time");
            tab.sees("#stage", amount + " USDC on BNB Smart Chain");
        }
    }

    @Test
    void aRequestNetworkPaymentShowsNoAddressAndIsPaidByItsCalldata() throws IOException {
        Deal deal = market.order("200").intend(Map.of("provider", "request.network"));
        try (BrowserTab tab = BrowserTab.onPhone(url(deal))) {
            assertThat(tab.page.getByText("Pay on the secure payment page"))
                    .hasAttribute("href", deal.intent.path("securePaymentUrl").asText());
            assertThat(tab.page.content()).doesNotContainIgnoringCase(market.bsc.escrow());
            tab.inspect("checkout-request-network");

            tab.button(PAY).click();
            tab.sees(".outcome", "Payment seen");
            market.settle();
            tab.sees(".outcome", "arrived in full");
        }
    }

    @Test
    void theLinkOfAnotherPaymentOpensNothing() {
        Deal mine = market.intent("10");
        try (BrowserTab tab = BrowserTab.onPhone(url(mine).replace(mine.paymentId, market.intent("20").paymentId))) {
            tab.sees("#trouble", "no longer valid");
            assertThat(tab.page.locator("#checkout")).isHidden();
        }
    }

    private static BrowserWalletPrompt payUpToThePrompt(BrowserTab tab) {
        BrowserWalletPrompt prompt = BrowserWalletPrompt.toSend(tab);
        tab.button(PAY).click();
        prompt.awaitOpen();
        return prompt;
    }

    private void payInFull(BrowserTab tab, Deal deal) {
        tab.button(PAY).click();
        tab.sees(".outcome", "Payment seen");
        market.settle();
        deal.assertBalances("held 100");
    }

    private static void assertHeldBack(BrowserTab tab, String notice) {
        tab.sees("#wallet", notice);
        assertThat(tab.button(PAY)).hasCount(0);
        assertThat(tab.page.locator("#transfer")).isHidden();
    }

    private String deposited(Deal deal) {
        return Market.balance(market.bsc, deal.token, deal.depositAddress);
    }

    private static String url(Deal deal) {
        return deal.intent.path("paymentUrl").asText();
    }
}
