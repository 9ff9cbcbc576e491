package dev.holdfast.core.payout;

import dev.holdfast.core.Policy;
import dev.holdfast.core.Ports;
import dev.holdfast.core.Refusal;
import dev.holdfast.core.chain.Address;
import dev.holdfast.core.journal.Actor;
import dev.holdfast.core.journal.Command;
import dev.holdfast.core.journal.Decision;
import dev.holdfast.core.journal.Idempotency;
import dev.holdfast.core.journal.IdempotencyKeys;
import dev.holdfast.core.journal.Outcome;
import dev.holdfast.core.keys.Alias;
import dev.holdfast.core.keys.Directory;
import dev.holdfast.core.keys.PaymentRef;
import dev.holdfast.core.keys.Task;
import dev.holdfast.core.ledger.Account;
import dev.holdfast.core.money.Asset;
import dev.holdfast.core.order.Instruction;
import dev.holdfast.core.order.InstructionFact.InstructionCreated;
import dev.holdfast.core.order.InstructionFact.InstructionReadied;
import dev.holdfast.core.order.InstructionFact.InstructionReopened;
import dev.holdfast.core.order.Order;
import dev.holdfast.core.order.OrderFact;
import dev.holdfast.core.order.OrderId;
import dev.holdfast.core.order.Orders;
import dev.holdfast.core.order.Payment;
import dev.holdfast.core.order.Plan;
import dev.holdfast.core.order.Plan.Kind;
import dev.holdfast.core.order.Provider;
import dev.holdfast.core.order.Route;
import dev.holdfast.core.safety.Recipients;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Admins create, approve, cancel and retry instructions. */
public final class Payouts {
    private static final Duration STUCK_AFTER = Duration.ofDays(2);

    private final Ports ports;
    private final Policy.Payouts policy;
    private final Orders orders;
    private final Recipients recipients;

    private final Handouts handouts;
    private final PayoutPlanner planner;
    private final ProviderPayouts providerPayouts;

    public Payouts(Ports ports, Policy policy) {
        this.ports = ports;
        this.policy = policy.payouts();
        this.orders = new Orders(ports);
        this.recipients = new Recipients(ports);

        this.planner = new PayoutPlanner(ports.providers());
        this.providerPayouts = new ProviderPayouts(ports);
        this.handouts = new Handouts(ports, policy);
    }

    public Instruction create(Command command, String paymentId, PayoutRequest request) {
        return dispatched(
                command,
                created(
                        command,
                        paymentId,
                        request,
                        (order, payment, now) -> create(order, payment, request, null, now)));
    }

    /** Reserves the money and leaves the instruction awaiting approval, so that it can go into a provider's batch. */
    public Instruction hold(Command command, String paymentId, PayoutRequest request) {
        return created(command, paymentId, request, (order, payment, now) -> {
            Plan plan = plan(payment, request, null, now);
            handouts.screen(plan);
            enrol(order, plan, now);
            return PayoutRules.reserve(payment, plan);
        });
    }

    /**
     * Creates a fee instruction for each payment that has earned fees in the asset.
     *
     * @param candidates orders that may have some; each one's journal decides
     */
    public List<Instruction> withdrawFees(Command command, Asset asset, List<OrderId> candidates) {
        command.actor().require(Actor.Role.ADMIN);
        recipients.requireSensible(feeWallet(), asset.network(), "FeeWallet");
        PayoutRequest request =
                new PayoutRequest(Kind.FEE, null, null, null, asset.network(), asset.token(), null, null);
        List<Instruction> created = new ArrayList<>();
        for (OrderId id : firstChoice(command, candidates)) {
            Outcome<Order, OrderFact> outcome = orders.change(
                    id,
                    command,
                    (order, now) -> order.payments().stream()
                            .filter(payment -> payment.rail()
                                    .custody()
                                    .payable(payment.funds(asset).in(Account.PLATFORM_FEE))
                                    .isPositive())
                            .findFirst()
                            .map(payment -> create(order, payment, request, null, now))
                            .orElse(Decision.nothing()));
            outcome.fact(InstructionCreated.class)
                    .ifPresent(fact ->
                            created.add(dispatched(command, outcome.state().instruction(fact.instructionId()))));
        }
        return created;
    }

    /** Instructions whose outcome is unclear, or that have been open for days. */
    public List<Instruction> stuck() {
        Instant longAgo = ports.surroundings().now().minus(STUCK_AFTER);
        OpenInstructions open = new OpenInstructions(ports);
        return Stream.concat(
                        ports.chains().all().stream()
                                .map(chain -> chain.network().name()),
                        Stream.of(Provider.SHKEEPER.id()))
                .flatMap(agenda -> open.on(agenda).stream())
                .filter(instruction -> instruction.state() == Instruction.State.UNKNOWN
                        || instruction.created().at().isBefore(longAgo))
                .toList();
    }

    public Instruction approve(Command command, String instructionId) {
        Actor admin = command.actor();
        Instruction approved = change(command, instructionId, (order, instruction, now) -> {
            InstructionRules.requireSecondAdmin(instruction, admin);
            if (instruction.approvedBy().isPresent()
                    && !instruction.isAbandoned()
                    && instruction.state() != Instruction.State.CANCELLING) return Decision.nothing();
            if (instruction.state() != Instruction.State.AWAITING_APPROVAL) throw wrongState(instruction, "approved");
            handouts.requireCurrentRecipient(instruction, now);
            return Decision.of(new InstructionReadied(
                    instructionId, handouts.prepare(instruction.payment(), instruction.plan(), now), admin.id()));
        });
        return dispatched(command, approved);
    }

    public Instruction cancel(Command command, String instructionId, @Nullable String reason) {
        return change(
                command,
                instructionId,
                (order, instruction, now) -> InstructionRules.cancel(instruction, command.actor(), reason));
    }

    public Instruction override(Command command, String instructionId, String reason) {
        return change(
                command,
                instructionId,
                (order, instruction, now) -> InstructionRules.override(instruction, command.actor(), reason));
    }

    /**
     * An instruction that can still pay is handed out again as it is, since its id or nonce pays once. One that provably
     * cannot is replaced, once, by a new one that passes all gates again.
     */
    public Instruction retry(Command command, String instructionId) {
        Instruction retried = change(command, instructionId, (order, instruction, now) -> switch (instruction.state()) {
            case READY -> Decision.nothing();
            case SUBMITTED -> {
                // A custodian would pay again.
                if (instruction.dispatchedAt().isPresent()) throw wrongState(instruction, "retried");
                yield Decision.of(new InstructionReopened(instructionId));
            }
            case CANCELLED, FAILED ->
                successorOf(instruction).isPresent()
                        ? Decision.nothing()
                        : create(
                                order,
                                instruction.payment(),
                                PayoutRequest.again(instruction.plan()),
                                instructionId,
                                now);
            case AWAITING_APPROVAL, CANCELLING, UNKNOWN, SETTLED -> throw wrongState(instruction, "retried");
        });
        return dispatched(command, successorOf(retried).orElse(retried));
    }

    private Instruction created(Command command, String paymentId, PayoutRequest request, Orders.PaymentRule rule) {
        command.actor().require(Actor.Role.ADMIN);
        if (request.method() == Plan.Method.ADMIN_WALLET && request.reason() == null) {
            throw Refusal.badInput("missing_field", "reason", "reason is required for a plain transfer");
        }
        Outcome<Order, OrderFact> outcome = orders.changePayment(paymentId, command, rule);
        return outcome.state()
                .instruction(
                        outcome.fact(InstructionCreated.class).orElseThrow().instructionId());
    }

    private Decision<OrderFact> create(
            Order order, Payment payment, PayoutRequest request, @Nullable String retryOf, Instant now) {
        Plan plan = plan(payment, request, retryOf, now);
        Decision<OrderFact> decision = PayoutRules.reserve(payment, plan);
        if (PayoutRules.needsSecondAdmin(order, plan, policy.secondApprovalUsd())) handouts.screen(plan);
        else
            decision = decision.and(Decision.of(
                    new InstructionReadied(plan.instructionId(), handouts.prepare(payment, plan, now), null)));
        enrol(order, plan, now);
        return decision;
    }

    private Plan plan(Payment payment, PayoutRequest request, @Nullable String retryOf, Instant now) {
        PayoutRules.Draw draw = switch (request.kind()) {
            case RELEASE -> PayoutRules.release(payment, request, handouts.destinationOf(payment, now));
            case REFUND -> PayoutRules.refund(payment, request);
            case FEE -> PayoutRules.fee(payment, request, feeWallet());
        };
        recipients.requireSensible(draw.recipient(), payment, "recipient");
        return planner.plan(ports.surroundings().newId(), payment, request, draw, retryOf);
    }

    private void enrol(Order order, Plan plan, Instant now) {
        Directory directory = ports.keys().directory();
        String agenda = plan.method() == Plan.Method.SHKEEPER
                ? Provider.SHKEEPER.id()
                : plan.asset().network();
        directory.enrol(new Task(Task.Kind.SETTLE, agenda, now, order.id(), plan.instructionId(), null), null);
        Route route = plan.route();
        if (route == null) return;
        PaymentRef instruction = new PaymentRef(order.id(), plan.instructionId());
        directory.alias(Alias.ofReference(route.reference()), instruction);
        directory.alias(Alias.ofProviderId(plan.method().provider(), route.requestId()), instruction);
    }

    /** Nobody signs for a custodian, so its instruction is sent as soon as it is ready. */
    private Instruction dispatched(Command command, Instruction instruction) {
        return instruction.isAwaitingDispatch()
                ? providerPayouts.dispatch(command, List.of(instruction)).get(0)
                : instruction;
    }

    /** A repeated request works on the orders that the first one chose, whatever has been earned since. */
    private List<OrderId> firstChoice(Command command, List<OrderId> candidates) {
        Idempotency idempotency = command.idempotency();
        if (idempotency == null) return candidates;
        IdempotencyKeys.Use use = ports.keys()
                .idempotency()
                .claim(
                        idempotency.key(),
                        new IdempotencyKeys.Use(
                                idempotency.digest(),
                                candidates.stream().map(OrderId::journal).toList(),
                                null));
        idempotency.requireSameRequestAs(use.digest());
        return use.journals().stream().map(OrderId::ofJournal).toList();
    }

    private Instruction change(Command command, String instructionId, Orders.InstructionRule rule) {
        command.actor().require(Actor.Role.ADMIN);
        return orders.changeInstruction(instructionId, command, rule).state().instruction(instructionId);
    }

    private Address feeWallet() {
        Address wallet = policy.feeWallet();
        if (wallet == null) throw Refusal.conflict("fee_wallet_missing", "The FeeWallet parameter is not set");
        return wallet;
    }

    private static Optional<Instruction> successorOf(Instruction instruction) {
        return instruction.payment().instructions().stream()
                .filter(later -> instruction.id().equals(later.plan().retryOf()))
                .findFirst();
    }

    private static Refusal wrongState(Instruction instruction, String verb) {
        return Refusal.conflict(
                "wrong_state",
                "An instruction that is %s cannot be %s"
                        .formatted(instruction.state().name().toLowerCase(Locale.ROOT), verb));
    }
}
