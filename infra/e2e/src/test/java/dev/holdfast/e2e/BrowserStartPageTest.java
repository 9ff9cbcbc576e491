package dev.holdfast.e2e;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;

import com.microsoft.playwright.FrameLocator;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class BrowserStartPageTest {
    @Test
    void aNewcomerPaysInTwoHalvesAndBothPagesFollow() throws IOException {

        try (Market market = Market.start();
                BrowserTab tab = BrowserTab.onDesktop(market.sandbox.info().apiUrl() + "/")) {
            tab.page.setViewportSize(1600, 900);
            FrameLocator checkout = tab.page.frameLocator("#checkout iframe");
            FrameLocator console = tab.page.frameLocator("#console iframe");
            assertThat(console.locator("h1")).hasText("Overview");
            tab.button("Make an order").click();
            tab.button("Pay half").click();
            tab.button("Skip to finality").click();
            assertThat(checkout.locator(".total")).hasText("60 USDT");
            assertThat(console.locator("h1")).containsText("Partial");
            tab.inspect("start");

            for (String step : List.of("Pay half", "Skip to finality"))
                tab.button(step).click();
            assertThat(checkout.locator(".outcome")).containsText("arrived in full");
            for (String step : List.of("Confirm delivery", "Prove a payout address"))
                tab.button(step).click();
            assertThat(console.locator("button:text-is('Release')")).isEnabled();
        }
    }
}
