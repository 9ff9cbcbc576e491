package dev.holdfast.simulator;

import dev.holdfast.core.Holdfast;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.Wallet;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.memory.Call;
import java.util.List;

/** How the operator makes a loss good: by sending money to the escrow wallet, where it shows as nobody's. */
final class TopUps {
    private TopUps() {}

    /** Sends what each wallet lacks, and waits until that is final. False if none lacks anything. */
    static boolean send(RunContext context) {
        boolean sent = false;
        for (Wallet wallet : RunContext.WALLETS) {
            for (Asset asset : context.assets) {
                Money missing = asset.units(context.model.holdings().toReplace(wallet.address(), asset, Cast.TREASURY));
                if (missing.isZero()) continue;
                context.note(() -> "the operator replaces " + missing + " in " + wallet.address());
                // Less than a token would not show in review.
                context.chainOf(asset)
                        .send(
                                Cast.TREASURY,
                                List.of(new Call.Send(
                                        Cast.TREASURY, wallet.address(), missing.plus(asset.oneToken()))));
                sent = true;
            }
        }
        if (sent) context.mineToFinality();
        return sent;
    }

    /** Returns how many the poller had found. */
    static int dismiss(Holdfast service, Actor admin) {
        service.chains().all().forEach(chain -> service.poller().pass(chain, () -> false));
        List<Finding> own = service.reviews().findings().open().stream()
                .filter(TopUps::isAbout)
                .toList();
        own.forEach(finding -> service.reviews().dismiss(admin, finding.id(), "The operator's own money"));
        return own.size();
    }

    static boolean isAbout(Finding finding) {
        Transfer transfer = finding.transfer();
        return finding.kind() == Finding.Kind.UNCLAIMED_TRANSFER
                && transfer != null
                && transfer.from().equals(Cast.TREASURY);
    }
}
