package dev.holdfast.core.usecase.address;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.order.Safety;
import dev.holdfast.core.domain.order.Safety.Check;
import dev.holdfast.core.domain.order.Safety.Result;
import dev.holdfast.core.domain.policy.Policy;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.ChainUnavailable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Checks addresses against the deny list and the chain's sanctions oracle, if it has one. */
public record Screening(Policy.Screening policy) {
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
            return Result.of(
                    !chain.isSanctioned(oracle, accounts.stream().distinct().toList()));
        } catch (ChainUnavailable outage) {
            return Result.UNAVAILABLE;
        }
    }
}
