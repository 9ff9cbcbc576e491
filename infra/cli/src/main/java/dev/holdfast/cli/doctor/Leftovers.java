package dev.holdfast.cli.doctor;

import dev.holdfast.adapters.config.Environment;
import dev.holdfast.adapters.config.Secrets;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.sandbox.template.SandboxValues;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What was copied from a sandbox into a real stack. The template refuses most of it, but cannot see inside JSON. */
record Leftovers(Environment settings, Secrets secrets, Report report) {
    private static final String SUBJECT = "sandbox values";
    private static final Pattern LOOPBACK =
            Pattern.compile("(?i)https?://([^/]*@)?(127\\.[\\d.]+|localhost|\\[::1])([:/].*)?");
    private static final Pattern SECRET = Pattern.compile("(?m)(^hs256:|=)" + SandboxValues.SECRET_PREFIX);

    void run(Chains chains, Nodes nodes) {
        report.passUnlessFound(SUBJECT, "There are none", () -> {
            for (Chain chain : chains.all()) {
                String network = chain.network().name();
                wallet(
                        "The escrow wallet on " + network,
                        chain.network().escrowWallet().value());
                nodes.of(network).forEach(node -> url(node.name(), node.url().toString()));
            }
            settings.optional("FEE_WALLET").ifPresent(address -> wallet("FeeWallet", address));
            for (String name : List.of(
                    "JWKS_URL",
                    "SHKEEPER_URL",
                    "REQUEST_NETWORK_URL",
                    "WEBHOOK_URL",
                    "SHOP_URL",
                    "SHOP_SUCCESS_URL",
                    "SHOP_CANCEL_URL")) {
                settings.optional(name).ifPresent(value -> url(name, value));
            }
            if (Stream.of("AUTH_SECRET_ID", "PROVIDER_SECRET_ID", "SHKEEPER_LOGIN_SECRET_ID", "INBOUND_SECRET_ID")
                    .anyMatch(id -> SECRET.matcher(secrets.get(id)).find())) {
                report.find(
                        SUBJECT,
                        "A secret was made by a sandbox",
                        "Replace every secret that starts with \"sandbox\".");
            }
        });
    }

    private void wallet(String name, String address) {
        if (SandboxValues.PUBLIC_ACCOUNTS.stream().anyMatch(address::equalsIgnoreCase)) {
            report.find(
                    SUBJECT,
                    name + " is one of anvil's accounts, whose keys are public",
                    "Take no payment. Set a wallet of your own.");
        }
    }

    private void url(String name, String value) {
        if (LOOPBACK.matcher(value).matches()) {
            report.find(
                    SUBJECT,
                    name + " is on loopback, where Lambda finds nothing",
                    "Set an address that is open to the internet.");
        }
    }
}
