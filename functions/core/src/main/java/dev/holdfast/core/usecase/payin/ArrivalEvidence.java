package dev.holdfast.core.usecase.payin;

import dev.holdfast.core.domain.chain.Block;
import dev.holdfast.core.domain.chain.Proof;
import dev.holdfast.core.domain.chain.Tip;
import dev.holdfast.core.domain.order.Arrival;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.order.Safety;
import dev.holdfast.core.domain.order.Safety.Result;
import dev.holdfast.core.domain.payin.ArrivalChecks;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.provider.PaymentProvider;
import dev.holdfast.core.port.provider.Providers;
import dev.holdfast.core.usecase.address.Screening;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Gathers what is recorded with a final transfer: how its senders were screened, the provider's word, and any fee. */
public record ArrivalEvidence(Screening screening, Providers providers, ReferencedTransfers referenced) {

    /** For one payment's transfers. The provider is asked at most once, and refuses if it cannot be reached. */
    Function<Proof, Arrival> of(Payment payment, Chain chain, Tip tip) {
        Map<Provider, Result> asked = new EnumMap<>(Provider.class);
        return proof -> {
            Result vouched = payment.rail().isPaidByReference()
                    ? asked.computeIfAbsent(payment.rail().provider(), id -> vouches(providers.get(id), payment))
                    : null;
            Safety senders = screening.check(
                    Optional.of(chain),
                    List.of(proof.transfer().from(), proof.receipt().sender()));
            Block block = proof.receipt().block();
            return new Arrival(
                    proof.transfer(),
                    block.hash(),
                    block.time(),
                    tip.confirmationsOf(block.number()),
                    ArrivalChecks.ofProof(payment, proof, tip, senders, vouched),
                    referenced.feeOnTop(payment, proof).orElse(null),
                    true);
        };
    }

    private static Result vouches(PaymentProvider provider, Payment payment) {
        return provider.hasApi() ? Result.of(provider.getPayInStatus(payment).recognised()) : Result.UNAVAILABLE;
    }
}
