package dev.holdfast.core.usecase.gate;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Wallet;
import dev.holdfast.core.domain.journal.BrokenJournal;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.payout.Backing;
import dev.holdfast.core.domain.payout.GateRules;
import dev.holdfast.core.domain.payout.GateRules.Cover;
import dev.holdfast.core.domain.payout.PlannedPayout;
import dev.holdfast.core.domain.payout.Stranded;
import dev.holdfast.core.domain.registry.Register;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.ChainUnavailable;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.core.port.chain.Tellers;
import dev.holdfast.core.port.provider.PaymentProvider;
import dev.holdfast.core.port.provider.Providers;
import dev.holdfast.core.port.store.Audits;
import dev.holdfast.core.port.store.Registry;
import dev.holdfast.core.usecase.address.Screening;
import dev.holdfast.core.usecase.transfer.TransferNumbering;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Asks the chain, or the custodian, again whether payouts may be made, and lets {@link GateRules} decide. Creating,
 * approving, retrying, batching, dispatching and showing an instruction all come through here.
 */
public record PayoutGate(
        Chains chains,
        Providers providers,
        RecipientEvidence recipients,
        Screening screening,
        TransferNumbering numbering,
        Registry registry,
        Audits audits,
        GateFindings findings,
        InstantSource clock) {
    /** The answers for one asset and wallet, and what those that passed would be paid from. */
    private record Verdicts(Map<PlannedPayout, Refusal> refusals, Map<PlannedPayout, Cover> covers) {}

    /** Refuses unless all can be paid together, and keeps review up to date. */
    public void require(List<PlannedPayout> payouts) {
        for (List<PlannedPayout> group : groups(payouts)) {
            // So that a transfer which an earlier release booked to two payments shows as one.
            group.forEach(payout -> numbering.adoptSharedTransfers(payout.payment()));
            Verdicts verdicts = judge(group);
            group.forEach(payout -> findings.update(
                    payout, Optional.ofNullable(verdicts.refusals().get(payout))));
            if (!verdicts.refusals().isEmpty())
                throw payouts.size() == 1
                        ? verdicts.refusals().values().iterator().next()
                        : naming(verdicts.refusals());
            GateRules.requireCovered(verdicts.covers());
        }
    }

    /** A held payout waits anyway, and a custodian sweeps its deposits in its own time, so its balance does not count. */
    public void requireToHold(PlannedPayout payout) {
        Optional<Refusal> refusal = Optional.ofNullable(
                        judge(List.of(payout)).refusals().get(payout))
                .filter(found -> !found.code().equals(GateRules.CUSTODIAN_UNAVAILABLE));
        findings.update(payout, refusal);
        if (refusal.isPresent()) throw refusal.get();
    }

    /** Why each of these cannot be paid now, by instruction id. It writes nothing, and no chain's outage fails it. */
    public Map<String, Refusal> blockers(List<PlannedPayout> payouts) {
        Map<String, Refusal> blockers = new HashMap<>();
        Map<String, Refusal> outages = new HashMap<>();
        for (List<PlannedPayout> group : groups(payouts)) {
            String network = group.get(0).plan().asset().network();
            try {
                if (!outages.containsKey(network))
                    judge(group).refusals().forEach((payout, refusal) -> blockers.put(payout.id(), refusal));
            } catch (ChainUnavailable unavailable) {
                outages.put(network, unavailable.asRefusal());
            }
            Optional.ofNullable(outages.get(network))
                    .ifPresent(outage -> group.forEach(payout -> blockers.put(payout.id(), outage)));
        }
        return blockers;
    }

    /** The wallet that a new payout would come from. */
    public Wallet payerFor(Payment payment, Asset asset) {
        Wallet own = payment.rail().wallet();
        return payment.rail().isCustodial()
                ? own
                : registry.read().payerFor(own, chains.of(asset).network());
    }

    /** What the chain does not show as the payment's own and movable. */
    GateRules.Loss lossOf(Payment payment, Asset asset) {
        Chain chain = chains.of(asset);
        GateRules.requireSameAsset(payment, asset, chain.network());
        numbering.adoptSharedTransfers(payment);
        Wallet payer = payerFor(payment, asset);
        Map<String, Backing> backings = new ChainLook(chain, asset, numbering).backings(List.of(payment));
        return new GateRules.Loss(backingOf(payment, payer, asset, backings), payer.address());
    }

    private Verdicts judge(List<PlannedPayout> group) {
        Verdicts verdicts = new Verdicts(new LinkedHashMap<>(), new LinkedHashMap<>());
        Plan first = group.get(0).plan();
        Optional<Chain> chain =
                first.method().isCustodial() ? chains.reading(first.asset()) : Optional.of(chains.of(first.asset()));
        Register register = registry.read();
        List<PlannedPayout> left = passing(group, verdicts, payout -> {
            chain.ifPresent(ours -> GateRules.requireSameAsset(payout.payment(), first.asset(), ours.network()));
            GateRules.requireWalletInUse(payout, register);
        });
        if (left.isEmpty()) return verdicts;
        Optional<ChainLook> look = chain.map(ours -> new ChainLook(ours, first.asset(), numbering));
        left = withRightRecipients(left, verdicts, look);
        if (left.isEmpty()) return verdicts;
        if (first.method().isCustodial()) {
            Cover cover = new Cover(custodiansBalance(first), first.asset().zero(), false);
            List<Payment> payments = left.stream().map(PlannedPayout::payment).toList();
            Optional<Map<String, Backing>> backings = look.map(ours -> ours.backings(payments));
            passing(left, verdicts, payout -> {
                backings.map(all -> all.get(payout.payment().id()))
                        .ifPresent(backing -> GateRules.requireOwnMoney(payout, backing));
                cover(payout, cover, verdicts);
            });
        } else {
            judgeMoney(left, verdicts, look.orElseThrow());
        }
        return verdicts;
    }

    private List<PlannedPayout> withRightRecipients(
            List<PlannedPayout> payouts, Verdicts verdicts, Optional<ChainLook> look) {
        List<Address> addresses =
                payouts.stream().map(payout -> payout.plan().recipient()).toList();
        Optional<Chain> chain = chains.find(payouts.get(0).plan().asset().network());
        boolean allAreClean =
                payouts.size() > 1 && !screening.check(chain, addresses).blocks();
        Set<Address> frozen = look.map(ours -> ours.frozenAmong(addresses)).orElse(Set.of());
        Instant now = clock.instant();
        return passing(payouts, verdicts, payout -> {
            Address recipient = payout.plan().recipient();
            GateRules.requireRightRecipient(payout, recipients.of(payout, frozen.contains(recipient), now));
            if (!allAreClean) screening.requireMayBePaid(chain, recipient);
        });
    }

    private void judgeMoney(List<PlannedPayout> payouts, Verdicts verdicts, ChainLook look) {
        Wallet wallet = payouts.get(0).wallet();
        Asset asset = payouts.get(0).plan().asset();
        Map<String, Backing> backings =
                look.backings(payouts.stream().map(PlannedPayout::payment).toList());
        Optional<Money> balance = look.spendable(wallet.address());
        Set<String> spent = look.spent(wallet, payouts);
        passing(payouts, verdicts, payout -> {
            if (payout.plan().method() == Plan.Method.TELLER && !look.hasTeller(wallet))
                throw Tellers.missingOn(chains.of(asset));
            Backing backing = backingOf(payout.payment(), wallet, asset, backings);
            GateRules.requireOwnMoney(payout, backing);
            cover(payout, new Cover(balance, backing.sweepable(), spent.contains(payout.id())), verdicts);
        });
    }

    private Backing backingOf(Payment payment, Wallet payer, Asset asset, Map<String, Backing> backings) {
        Backing backing = backings.get(payment.id());
        if (backing == null) throw Tellers.missingOn(chains.of(asset));
        if (payer.equals(payment.rail().wallet())) return backing;
        Stranded stranded =
                Stranded.of(payment, asset, registry.read(), chains.of(asset).network());
        boolean restIsCovered = audits.last()
                .filter(audit -> audit.covers(payment, stranded.amount(), payer.address()))
                .isPresent();
        return backing.afterMove(stranded, restIsCovered);
    }

    private Optional<Money> custodiansBalance(Plan plan) {
        PaymentProvider custodian = providers.get(plan.method().provider());
        try {
            return custodian.balanceOf(plan.asset());
        } catch (Refusal offline) {
            if (!custodian.hasApi()) throw offline;
            return Optional.empty();
        }
    }

    private static void cover(PlannedPayout payout, Cover cover, Verdicts verdicts) {
        GateRules.requireCovered(Map.of(payout, cover));
        verdicts.covers().put(payout, cover);
    }

    private static List<PlannedPayout> passing(
            List<PlannedPayout> payouts, Verdicts verdicts, Consumer<PlannedPayout> check) {
        List<PlannedPayout> passed = new ArrayList<>();
        for (PlannedPayout payout : payouts) {
            try {
                check.accept(payout);
                passed.add(payout);
            } catch (Refusal refusal) {
                verdicts.refusals().put(payout, refusal);
            } catch (BrokenJournal sellers) {
                verdicts.refusals()
                        .put(payout, Refusal.conflict("broken_journal", String.valueOf(sellers.getMessage())));
            }
        }
        return passed;
    }

    private static Collection<List<PlannedPayout>> groups(List<PlannedPayout> payouts) {
        return payouts.stream()
                .collect(Collectors.groupingBy(
                        payout -> List.of(payout.plan().asset(), payout.wallet()),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values();
    }

    /** It has the first one's code, and names them all so that the others can be sent without them. */
    private static Refusal naming(Map<PlannedPayout, Refusal> refusals) {
        Refusal first = refusals.values().iterator().next();
        String all = refusals.entrySet().stream()
                .map(refused -> "Instruction " + refused.getKey().id() + ": "
                        + refused.getValue().getMessage())
                .collect(Collectors.joining(". "));
        return new Refusal(first.kind(), first.code(), all, null);
    }
}
