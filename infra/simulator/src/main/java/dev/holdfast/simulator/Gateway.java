package dev.holdfast.simulator;

import dev.holdfast.core.Holdfast;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.journal.Idempotency;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.port.chain.ChainUnavailable;
import dev.holdfast.simulator.model.CoverageGoal;
import dev.holdfast.simulator.model.Violation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;

/** Calls the service as Lambda would: each call that is under way has an instance, and a crash loses it. */
final class Gateway {
    /** A call to a use case. Its answer is summed up as text, so that two answers can be compared. */
    @FunctionalInterface
    interface Request {
        String send(Holdfast service, Command command);
    }

    private record Sent(String what, Command command, Request request) {}

    private static final Map<String, CoverageGoal> REFUSALS = Map.of(
            "not_backed", CoverageGoal.REFUSED_AS_NOT_BACKED,
            "recipient_frozen", CoverageGoal.REFUSED_FOR_A_FROZEN_RECIPIENT,
            "destination_changing", CoverageGoal.REFUSED_FOR_A_CHANGING_ADDRESS,
            "conflict_of_interest", CoverageGoal.REFUSED_FOR_A_CONFLICT_OF_INTEREST,
            "asset_changed", CoverageGoal.REFUSED_FOR_A_REDEFINED_TOKEN);

    private final RunContext context;
    private final Faults faults;

    private final List<Sent> sent = new ArrayList<>();
    private final Map<Command, String> firstAnswers = new HashMap<>();

    Gateway(RunContext context, Faults faults) {
        this.context = context;
        this.faults = faults;
    }

    /** Sends a request under a new idempotency key, and keeps it to be sent again. */
    void request(Actor actor, String what, Request request) {
        Command command = new Command(actor, "simulator", new Idempotency("key-" + sent.size(), what));
        sent.add(new Sent(actor.id() + " " + what, command, request));
        int disturbances = faults.disturbances();
        Optional<String> answer = send(sent.get(sent.size() - 1), "");
        // A request that lost a race may end with nothing to do, and then has no first answer on record.
        if (faults.disturbances() == disturbances) answer.ifPresent(first -> firstAnswers.put(command, first));
    }

    /** Delivers an earlier request again, perhaps while it is still running. */
    boolean replay() {
        List<Sent> candidates =
                context.random.percent(50) ? sent : sent.subList(Math.max(0, sent.size() - 2), sent.size());
        return context.random.onOneOf(candidates, again -> {
            String first = firstAnswers.get(again.command());
            send(again, "again: ").ifPresent(answer -> {
                context.reached.add(CoverageGoal.REQUEST_REPLAYED);
                Violation.unless(
                        first == null || first.equals(answer),
                        Violation.Kind.REPEATED,
                        "'%s' was answered with %s and then with %s",
                        again.what(),
                        String.valueOf(first),
                        answer);
            });
        });
    }

    /** Empty if the call was refused or interrupted. Anything else that it throws ends the history. */
    <T> Optional<T> invoke(Supplier<String> what, Function<Holdfast, T> call) {
        context.note(what);
        int depth = ++context.depth;
        try {
            return Optional.of(call.apply(context.deployment.instance(depth)));
        } catch (Refusal | ChainUnavailable refusal) {
            context.note(() -> "refused: " + refusal.getMessage());
            if (refusal instanceof Refusal coded)
                Optional.ofNullable(REFUSALS.get(coded.code())).ifPresent(context.reached::add);
        } catch (Faults.Interruption interruption) {
            if (interruption.isCrash) context.deployment.crash(depth);
        } finally {
            context.depth--;
        }
        return Optional.empty();
    }

    /** Time is up after it has been asked about this often. */
    BooleanSupplier budget(int checks) {
        AtomicInteger left = new AtomicInteger(checks);
        return () -> {
            if (left.getAndDecrement() > 0) return false;
            context.reached.add(CoverageGoal.RUN_OUT_OF_TIME);
            return true;
        };
    }

    static String answer(Payment payment) {
        return payment.id() + " at version " + payment.updated().version();
    }

    /** Sending to the custodian follows the commit that has the key, so a repeat tells how far it has come by now. */
    static String answer(Instruction instruction) {
        return instruction.plan().method().isCustodial()
                ? instruction.id()
                : instruction.id() + " " + instruction.state();
    }

    private Optional<String> send(Sent request, String prefix) {
        return invoke(
                () -> prefix + request.what(), service -> request.request().send(service, request.command()));
    }
}
