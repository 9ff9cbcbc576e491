package dev.holdfast.core.domain.payout;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.SigningTerms;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What was found out, and set up, for a new instruction.
 *
 * @param destination the seller's verified address, or the fee wallet
 * @param draw what {@code plan} was made for
 * @param signingTerms null if it was not to be signed yet
 * @param exceedsAllowance whether it would take its admin past what they may send alone in a day
 * @param othersTerms those of the order's other instructions. A racing commit that adds to them may take the same nonces
 */
public record PayoutEvidence(
        PayoutRequest request,
        Optional<Address> destination,
        PayoutRules.Draw draw,
        Plan plan,
        @Nullable SigningTerms signingTerms,
        boolean exceedsAllowance,
        List<SigningTerms> othersTerms) {
    public PayoutEvidence toBeSigned(SigningTerms terms) {
        return new PayoutEvidence(request, destination, draw, plan, terms, false, othersTerms);
    }

    public PayoutEvidence pastAllowance() {
        return new PayoutEvidence(request, destination, draw, plan, null, true, othersTerms);
    }
}
