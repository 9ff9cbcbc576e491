package dev.holdfast.cli.doctor;

import dev.holdfast.core.domain.chain.Cursor;
import dev.holdfast.core.domain.chain.FeedReading;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.PriceFeed;
import dev.holdfast.core.domain.chain.Tip;
import dev.holdfast.core.domain.policy.Policy;
import dev.holdfast.core.domain.registry.Register;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.ChainUnavailable;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.core.port.store.Cursors;
import dev.holdfast.evm.Addresses;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** The Teller, the feeds and the poller's cursor on one chain. */
record ChainChecks(Policy policy, Cursors cursors, boolean isReal, Report report) {
    private static final Duration HEARTBEAT_MARGIN = Duration.ofMinutes(15);

    void run(Chain chain) {
        Network network = chain.network();
        try {
            Tip tip = chain.tip();
            teller(chain);
            network.feeds().forEach(feed -> feed(chain, feed, tip.head().time()));
            cursor(network, tip);
        } catch (ChainUnavailable unavailable) {
            report.find(network.name(), unavailable.getMessage(), "Mend this chain's nodes, and run doctor again.");
        }
    }

    /** The settings must not give a name that is in use another meaning. */
    void names(Network configured, Register register) {
        for (String objection : register.objectionsTo(configured)) {
            report.find(
                    configured.name(),
                    objection + ", so new payments are refused",
                    "Put the old definition back under its old name, with \"retired\": true if you like, and give the new one a new name.");
        }
        if (register.isLost(configured.escrowWallet()))
            report.find(
                    configured.name(),
                    "Custody has moved from its escrow wallet, so new payments are refused",
                    "Set EscrowWallet to the wallet that it moved to.");
    }

    /** A token takes its price from any enabled chain's feed. */
    void prices(Chains chains) {
        List<Network> networks = chains.all().stream().map(Chain::network).toList();
        networks.stream()
                .flatMap(network -> network.offeredTokens().stream())
                .map(token -> token.asset().token())
                .distinct()
                .filter(symbol -> !policy.pricing().fixedRates().containsKey(symbol))
                .filter(symbol -> networks.stream()
                        .allMatch(network -> network.feed(symbol).isEmpty()))
                .forEach(symbol -> report.find(
                        "prices",
                        "Nothing gives the dollar price of " + symbol,
                        "Add a feed in ChainDefinitions, or a rate such as " + symbol + "=1 in FxRates."));
    }

    private void teller(Chain chain) {
        Network network = chain.network();
        String subject = network.name() + " Teller";
        String address = Addresses.checksummed(network.teller());
        if (chain.teller(network.teller()).isDeployedFor(network.escrowWallet())) {
            report.pass(subject, "Deployed at " + address);
        } else {
            report.find(
                    subject,
                    "It is not deployed at " + address,
                    "Send the transaction that this prints: ./holdfast deploy-teller --network %s --wallet %s"
                            .formatted(network.name(), Addresses.checksummed(network.escrowWallet())));
        }
    }

    private void feed(Chain chain, PriceFeed feed, Instant now) {
        if (policy.pricing().fixedRates().containsKey(feed.currency())) return;
        String subject = chain.network().name() + " " + feed.currency() + " feed";
        String fix = "Check its address and heartbeat in ChainDefinitions, or set a rate in FxRates.";
        try {
            FeedReading reading = chain.read(feed.address());
            if (reading.answer().signum() <= 0) {
                report.find(subject, "It gives no positive price", fix);
            } else if (reading.updatedAt()
                    .plus(feed.heartbeat())
                    .plus(HEARTBEAT_MARGIN)
                    .isBefore(now)) {
                report.find(subject, "It was last updated at " + reading.updatedAt(), fix);
            } else {
                report.pass(subject, reading.answer().stripTrailingZeros().toPlainString() + " USD");
            }
        } catch (ChainUnavailable unreadable) {
            report.find(subject, unreadable.getMessage(), fix);
        }
    }

    private void cursor(Network network, Tip tip) {
        String subject = network.name() + " poller";
        String fix = "Look for \"could not be polled\" in the logs, and check that PollerFunction's schedule is on.";
        Optional<Cursor> cursor = cursors.find(network.name());
        if (cursor.isEmpty()) {
            // A manual sandbox polls only when it is told to.
            if (isReal) report.find(subject, "It has never run", "Wait two minutes after deploying. " + fix);
            else report.pass(subject, "It has not run yet");
            return;
        }
        Duration lag = cursor.get().lagBehind(tip, network);
        String place =
                "At block %d, %d seconds behind finality".formatted(cursor.get().block(), lag.toSeconds());
        if (cursor.get().block() > tip.head().number()) {
            report.find(subject, "Its cursor is beyond the chain's head", "Put back the nodes that it was reading.");
        } else if (lag.compareTo(policy.payIn().maxPollerLag()) > 0) {
            report.find(subject, place + ", so new intents are refused", fix);
        } else {
            report.pass(subject, place);
        }
    }
}
