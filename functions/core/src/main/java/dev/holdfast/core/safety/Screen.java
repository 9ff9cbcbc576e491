package dev.holdfast.core.safety;

import dev.holdfast.core.Policy;
import dev.holdfast.core.Refusal;
import dev.holdfast.core.chain.Address;
import dev.holdfast.core.chain.Chain;
import dev.holdfast.core.chain.ChainUnavailable;
import dev.holdfast.core.order.Safety;
import dev.holdfast.core.order.Safety.Check;
import dev.holdfast.core.order.Safety.Result;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Checks addresses against the deny list and the chain's sanctions oracle, if it has one. */
public final class Screen {
    private final Policy.Screening policy;

    public Screen(Policy.Screening policy) {
        this.policy = policy;
    }

    /** Both checks, over all of {@code accounts}. */
    public Safety check(Optional<Chain> chain, List<Address> accounts) {
        Result denyList = Result.of(accounts.stream().noneMatch(policy.denyList()::contains));
        Result sanctions = chain.map(readable -> askOracle(readable, accounts)).orElse(Result.SKIPPED);
        return new Safety(Map.of(Check.DENY_LIST, denyList, Check.SANCTIONS, sanctions), blocker(denyList, sanctions));
    }

    public void requireMayBePaid(Optional<Chain> chain, Address recipient) {
        Safety safety = check(chain, List.of(recipient));
        if (safety.checks().containsValue(Result.FAILED)) {
            throw Refusal.conflict("recipient_blocked", "The recipient may not be paid: " + safety.blockerReason());
        }
        if (safety.blocks())
            throw Refusal.tryAgain("sanctions_oracle_unavailable", "The recipient cannot be screened right now");
    }

    private @Nullable String blocker(Result denyList, Result sanctions) {
        if (denyList == Result.FAILED) return "deny_listed";
        if (sanctions == Result.FAILED) return "sanctioned";
        if (sanctions == Result.UNAVAILABLE && policy.outageBlocks()) return "sanctions_oracle_unavailable";
        return null;
    }

    private static Result askOracle(Chain chain, List<Address> accounts) {
        Address oracle = chain.network().sanctionsOracle();
        if (oracle == null) return Result.SKIPPED;
        try {
            return Result.of(accounts.stream().distinct().noneMatch(account -> chain.isSanctioned(oracle, account)));
        } catch (ChainUnavailable outage) {
            return Result.UNAVAILABLE;
        }
    }
}
