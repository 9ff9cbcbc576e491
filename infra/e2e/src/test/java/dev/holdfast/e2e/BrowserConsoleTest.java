package dev.holdfast.e2e;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Download;
import com.microsoft.playwright.Route;
import com.microsoft.playwright.options.AriaRole;
import dev.holdfast.core.domain.review.Finding;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Operators at the console, with the sandbox's test wallet as the escrow wallet. */
class BrowserConsoleTest {

    @AutoClose
    private static final Market market = Market.start();

    @Test
    void aLargeReleaseTakesTwoAdminsAndShowsWhatTheCalldataPays() throws IOException {
        Deal deal = market.releasable("2400");
        try (BrowserTab first = open("admin-1", "/overview");
                BrowserTab second = open("admin-2", "/payments/" + deal.paymentId)) {
            first.sees(".assets", "USDT");
            assertThat(first.page.url()).doesNotContain("token");
            first.inspect("console-overview");
            first.page.getByRole(AriaRole.SEARCHBOX).fill(" " + deal.depositAddress + " ");
            first.page.keyboard().press("Enter");
            first.sees("h1", "Results");
            first.page.locator("td a.ref").click();
            first.button("Release").click();
            first.submitDialog();
            assertThat(first.button("Approve")).isDisabled();
            first.sees(".payout", "another admin must approve");
            assertThat(first.page.locator("body").innerText()).doesNotContainIgnoringCase("shkeeper");
            first.inspect("console-payment");

            second.button("Approve").click();
            second.sees("dialog", "admin-1, on their word alone");
            second.submitDialog();
            second.button("Sign").click();
            second.sees("dialog .steps", "Pay 2,340.00 USDT to " + deal.payoutAddress);
            second.inspect("console-signing");
            second.submitDialog();
            market.settle();

            first.sees(".payout .badge", "Settled");
            assertThat(deal.sellerBalance()).isEqualTo("2340");
            deal.assertBalances("released 2340, fees 60");
        }
    }

    @Test
    void aDisputeStopsAPayoutAndIsSplitWhileEverybodysMarkupStaysText() throws IOException {
        Deal deal = market.order("100").intend(Map.of("metadata", Map.of(BrowserTab.MARKUP, BrowserTab.MARKUP)));
        deal.paid("100");
        deal.withAddresses().deliver().release();
        deal.dispute(BrowserTab.MARKUP);
        market.client.awaitIdle();

        try (BrowserTab tab = open("admin-1", "/disputes")) {
            String row = "tr:has(a[href$='" + deal.paymentId + "'])";
            tab.sees(row, BrowserTab.MARKUP);
            tab.inspect("console-disputes");
            tab.page.locator(row + " a.button").click();
            tab.sees(".actions", "A cancelled payout could still pay");
            assertThat(tab.button("Release")).isDisabled();
            assertThat(tab.button("Resolve dispute")).isDisabled();

            tab.button("Sign cancellation").click();
            tab.sees("dialog", "can never pay");
            tab.submitDialog();
            market.settle();
            tab.button("Resolve dispute").click();
            tab.page.getByLabel("To the seller").fill("70");
            tab.page.getByLabel("To the buyer").fill("20");
            tab.page.getByLabel("Reason").fill(BrowserTab.MARKUP);
            tab.button("Resolve").click();
            tab.sees("dialog [role=alert]", "must add up");
            tab.page.getByLabel("To the buyer").fill("30");
            tab.submitDialog();

            tab.sees(".timeline q", BrowserTab.MARKUP);
            tab.sees(".panel:has(h2:text-is('Metadata'))", BrowserTab.MARKUP + BrowserTab.MARKUP);
            tab.seesNo("#injected, main img");
            deal.assertBalances("releasable 70, surplus 30");
            tab.page.setViewportSize(390, 844);
            tab.inspect("console-phone");

            tab.button("Refund").click();
            tab.submitDialog();
            tab.page.locator("#sections a:text-is('Payouts')").click();
            tab.sees(".payout:has(a[href$='" + deal.paymentId + "'])", "Refund of 30.00 USDT");
            tab.page.locator("button:text-matches('Safe batch.*BNB')").first().click();
            tab.sees("dialog .steps", "Pay 30.00 USDT to " + deal.refundAddress);
            Download file = tab.page.waitForDownload(tab::submitDialog);
            assertThat(Files.readString(file.path())).contains(deal.refundAddress.substring(2), "\"checksum\"");
        }
    }

    @Test
    void aPayoutIsNotSentUnderAnotherNonceNorWithCalldataThatPaysSomeoneElse() {
        Deal deal = market.order("50").intend(Map.of("network", "ethereum"));
        deal.paid("50");
        JsonNode plain = deal.withAddresses()
                .deliver()
                .admin("release", Map.of("method", "admin_wallet", "reason", "By hand"))
                .data();
        String escrow = market.ethereum.escrow();

        try (BrowserTab tab = open("admin-1", "/payments/" + deal.paymentId)) {
            tab.button("Sign").click();
            for (int spent = 0; spent < plain.path("transactions").size(); spent++)
                market.ethereum.send(escrow, escrow, "0x", "0x0");
            tab.button("Sign with wallet").click();
            tab.sees("dialog [role=alert]", "but the wallet's next nonce is");
            tab.button("Close").click();

            String thief = Market.freshAddress().substring(2);
            tab.page.route("**" + Market.pathOf(plain), route -> {
                var answer = route.fetch();
                String swapped = answer.text().replace("000" + deal.payoutAddress.substring(2), "000" + thief);
                route.fulfill(new Route.FulfillOptions().setResponse(answer).setBody(swapped));
            });
            tab.page.reload();
            tab.button("Sign").click();
            tab.sees("dialog [role=alert]", "differs from the instruction");
            assertThat(tab.button("Sign with wallet")).isDisabled();
        }
        market.settle();
        assertThat(deal.sellerBalance()).isEqualTo("0");
    }

    @Test
    void aRecipientWhoIsFrozenMeanwhileIsNotSignedForAndIsLeftOutOfTheBatch() throws IOException {
        Deal frozen = market.releasable("30");
        Deal other = market.releasable("20");
        frozen.release();
        other.release();
        market.client.awaitIdle();
        try (BrowserTab tab = open("admin-1", "/payments/" + frozen.paymentId)) {
            tab.button("Sign").click();
            tab.sees("dialog .steps", frozen.payoutAddress);
            market.bsc.setFrozen("USDT", frozen.payoutAddress, true);
            tab.button("Sign with wallet").click();
            tab.sees("dialog [role=alert]", "Nothing more was sent. The token's issuer has frozen the recipient");
            tab.button("Close").click();
            assertThat(tab.button("Sign")).isDisabled();

            tab.page.locator("#sections a:text-is('Payouts')").click();
            tab.page.locator("button:text-matches('Safe batch.*BNB')").first().click();
            tab.sees("dialog .notice:has(a[href$='" + frozen.paymentId + "'])", "Left out");
            tab.inspect("console-batch");
            Download file = tab.page.waitForDownload(tab::submitDialog);
            assertThat(Files.readString(file.path()))
                    .contains(other.payoutAddress.substring(2))
                    .doesNotContain(frozen.payoutAddress.substring(2));
        }
    }

    @Test
    @Tag("full")
    void aFrozenDepositIsTracedAndTwoAdminsOverruleIt() {
        Deal deal = market.releasable("10");
        market.bsc.setFrozen("USDT", deal.depositAddress, true);
        Deal.assertRefused(deal.admin("release", Map.of()), 409, "not_backed");
        market.settle();
        market.client.run("auditor");
        String link = "a[href$='" + deal.paymentId + "']";
        String overrule = "tr:has(" + link + ") button:text-is('Overrule')";
        try (BrowserTab tab = open("admin-1", "/overview")) {
            tab.sees(".panel:has(" + link + ")", "10.00 USDT on BNB Smart Chain is frozen");
            tab.page.locator("#sections a:text-is('Review')").click();
            tab.page.locator(overrule).click();
            tab.page.getByLabel("Reason").fill("Replaced from our own funds");
            tab.submitDialog();
            tab.sees("#toast", "A second admin must overrule it too");

            market.secondAdmin
                    .post(deal.path("/overrule"), Map.of("reason", "Seen"))
                    .expect(200);
            tab.page.reload();
            tab.sees("h1", "Review");
            tab.seesNo(overrule);
        } finally {
            market.bsc.setFrozen("USDT", deal.depositAddress, false);
        }
    }

    @Test
    @Tag("full")
    void forgivingMuchAwaitsASecondAdmin() {
        Deal deal = market.intent("2400").paid("100");
        try (BrowserTab tab = open("admin-1", "/payments/" + deal.paymentId)) {
            tab.button("Accept as paid").click();
            tab.page.getByLabel("Reason").fill("Agreed");
            tab.submitDialog();
            tab.sees("#toast", "A second admin must accept it too");
        }
        assertThat(deal.standing()).isEqualTo("pending/partial");
    }

    @Test
    void aProvidersWebhookIsReplayedFromTheInboxAndBooksNothingTwice() throws IOException {
        Deal deal = market.order("100").intend(Map.of("provider", "request.network"));
        market.client.requestNetwork().pay(deal.intent.path("requestId").asText());
        market.settle();
        deal.withAddresses()
                .deliver()
                .admin("release", Map.of("method", "request.network", "amount", "40"))
                .expect(200);

        try (BrowserTab tab = open("admin-1", "/webhooks")) {
            String row = "tr:has(a[href$='" + deal.paymentId + "'])";
            tab.page.locator(row + " button").first().click();
            tab.sees("dialog pre", deal.intent.path("requestId").asText());
            tab.submitDialog();
            tab.inspect("console-webhooks");

            tab.page.locator(row + " a").first().click();
            tab.sees(
                    ".panel:has(h2:text-is('Provider'))",
                    deal.intent.path("paymentReference").asText());
            tab.button("Sign").click();
            tab.sees("dialog .steps", "Pay 39.00 USDT to " + deal.payoutAddress);
            tab.submitDialog();
            market.settle();
            tab.sees(".payout .badge", "Settled");
            assertThat(tab.page.locator("body").innerText()).doesNotContainIgnoringCase("shkeeper");
            tab.inspect("console-request-network");
            deal.assertBalances("releasable 60, released 39, fees 1.05");

            tab.page.locator("#sections a:text-is('Payments')").click();
            tab.sees("table", "Request Network");
            tab.inspect("console-payments");
        }
    }

    @Test
    void aCancelledReleaseStaysReservedUntilItsVoidIsFinalAndItsRetryPaysOnce() {
        Deal deal = market.releasable("100");
        deal.release();
        try (BrowserTab tab = open("admin-1", "/payments/" + deal.paymentId)) {
            tab.button("Cancel").click();
            tab.page.getByLabel("Reason").fill("Asked to wait");
            tab.submitDialog();
            tab.sees(".payout .badge", "Cancelling");
            tab.sees(".payout details", "Asked to wait");
            assertThat(tab.button("Retry")).hasCount(0);
            deal.assertBalances("releasing 100");

            tab.button("Sign cancellation").click();
            tab.submitDialog();
            market.settle();
            tab.sees(".payout .badge", "Cancelled");
            deal.assertBalances("releasable 100");

            tab.button("Retry").click();
            tab.submitDialog();
            tab.button("Sign").click();
            tab.submitDialog();
            market.settle();
            tab.sees(".payout .badge", "Settled");

            assertThat(tab.button("Retry")).isDisabled();
            tab.sees(".payout .action", "A newer payout has replaced it");
            assertThat(tab.page.locator(".payout")).hasCount(2);
            assertThat(deal.sellerBalance()).isEqualTo("97.5");
            deal.assertBalances("released 97.5, fees 2.5");
        }
    }

    @Test
    @Tag("full")
    void cancellingAReleaseThatAwaitsApprovalFreesItAtOnceAndItsRetryAwaitsApprovalToo() {
        Deal deal = market.releasable("2400");
        deal.release();
        try (BrowserTab tab = open("admin-1", "/payments/" + deal.paymentId)) {
            tab.button("Cancel").click();
            tab.submitDialog();
            tab.sees(".payout .badge", "Cancelled");
            deal.assertBalances("releasable 2400");

            tab.button("Retry").click();
            tab.submitDialog();
            assertThat(tab.button("Approve")).isDisabled();
            deal.assertBalances("releasing 2400");
        }
    }

    @Test
    void aFindingIsDismissedOnlyWithAReasonAndLeavesTheQueue() {
        String detail = Market.freshId("Planted finding") + ".";
        Finding.Kind kind = Finding.Kind.BROKEN_JOURNAL;
        String id = Finding.idOf(kind, Market.freshId("a/b ?é"));
        market.storage().keys().findings().report(new Finding(id, kind, "bsc", detail, null, null, Instant.now()));

        try (BrowserTab tab = open("admin-1", "/review")) {
            String row = "tr:has-text('" + detail + "')";
            tab.page.locator(row + " button").click();
            tab.sees("dialog", detail);
            tab.page.getByLabel("Reason").fill("  ");
            tab.button("Dismiss for good").click();
            tab.sees("dialog [role=alert]", "reason");
            assertThat(market.admin.get("/review").data().findValuesAsText("detail"))
                    .contains(detail);

            tab.page.getByLabel("Reason").fill("Looked into it");
            tab.submitDialog();
            tab.seesNo(row);
            assertThat(market.admin.get("/review").data().findValuesAsText("detail"))
                    .doesNotContain(detail);
        }
    }

    @Test
    void onlyAnAdminsTokenSignsIn() {
        try (BrowserTab tab = BrowserTab.onDesktop(market.sandbox.info().apiUrl() + "/console")) {
            tab.page.getByLabel("Admin token").fill(market.client.token("stranger", "user"));
            tab.button("Sign in").click();
            tab.sees(".sign-in", "not an admin's");
            tab.page.getByLabel("Admin token").fill("Bearer " + market.client.token("admin-1", "admin") + " ");
            tab.button("Sign in").click();
            tab.sees("h1", "Overview");
        }
    }

    private BrowserTab open(String adminId, String place) {
        return BrowserTab.onDesktop(market.client.consoleLink(adminId) + "&to=" + place);
    }
}
