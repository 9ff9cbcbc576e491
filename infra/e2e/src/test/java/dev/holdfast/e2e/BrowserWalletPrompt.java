package dev.holdfast.e2e;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;

import com.microsoft.playwright.Page;

/** Makes a tab's test wallet wait for its owner, as a real one does. A reload undoes it. */
final class BrowserWalletPrompt {
    private final Page page;

    private BrowserWalletPrompt(BrowserTab tab, String method) {
        page = tab.page;
        page.evaluate("""
                (method) => {
                  const { dataset } = document.documentElement;
                  const prompt = () => new Promise((confirm, reject) => {
                    window.walletPrompt = { confirm, decline: () => reject({ code: 4001 }) };
                    dataset.walletPrompt = "open";
                  }).finally(() => delete dataset.walletPrompt);
                  addEventListener("eip6963:announceProvider", ({ detail: { provider } }) => {
                    const { request } = provider;
                    provider.request = async (call) => {
                      if (call.method === method) await prompt();
                      return request(call);
                    };
                  }, { once: true });
                  dispatchEvent(new Event("eip6963:requestProvider"));
                }""", method);
    }

    static BrowserWalletPrompt toUnlock(BrowserTab tab) {
        return new BrowserWalletPrompt(tab, "eth_requestAccounts");
    }

    static BrowserWalletPrompt toSend(BrowserTab tab) {
        return new BrowserWalletPrompt(tab, "eth_sendTransaction");
    }

    void awaitOpen() {
        assertThat(page.locator("html")).hasAttribute("data-wallet-prompt", "open");
    }

    void confirm() {
        awaitOpen();
        page.evaluate("walletPrompt.confirm()");
    }

    void decline() {
        awaitOpen();
        page.evaluate("walletPrompt.decline()");
    }
}
