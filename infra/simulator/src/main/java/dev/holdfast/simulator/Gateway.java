package dev.holdfast.simulator;

import dev.holdfast.core.Holdfast;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.journal.Idempotency;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.port.chain.ChainUnavailable;
import dev.holdfast.simulator.model.Situation;
import dev.holdfast.simulator.model.Violation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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

    private final Stage stage;
    private final Faults faults;
    private final Map<Integer, Holdfast> instances = new HashMap<>();
    private final List<Sent> sent = new ArrayList<>();
    private final Map<Command, String> firstAnswers = new HashMap<>();

    Gateway(Stage stage, Faults faults) {
        this.stage = stage;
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
        List<Sent> candidates = stage.dice.percent(50) ? sent : sent.subList(Math.max(0, sent.size() - 2), sent.size());
        return stage.dice.onOneOf(candidates, again -> {
            String first = firstAnswers.get(again.command());
            send(again, "again: ").ifPresent(answer -> {
                stage.reached.add(Situation.REQUEST_REPLAYED);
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
        stage.note(what);
        int depth = ++stage.depth;
        try {
            return Optional.of(call.apply(
                    instances.computeIfAbsent(depth, cold -> Holdfast.on(stage.world.ports(), stage.policy))));
        } catch (Refusal | ChainUnavailable refusal) {
            stage.note(() -> "refused: " + refusal.getMessage());
        } catch (Faults.Interruption interruption) {
            if (interruption.isCrash) instances.remove(depth);
        } finally {
            stage.depth--;
        }
        return Optional.empty();
    }

    static String answer(Payment payment) {
        return payment.id() + " at version " + payment.updated().version();
    }

    static String answer(Instruction instruction) {
        return instruction.id() + " " + instruction.state();
    }

    private Optional<String> send(Sent request, String prefix) {
        return invoke(
                () -> prefix + request.what(), service -> request.request().send(service, request.command()));
    }
}
