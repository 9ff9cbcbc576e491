package dev.holdfast.evm;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** Tries calls that would change state, with {@code eth_call}. */
final class Trials {
    /** Within what hosted nodes take in one batch. */
    static final int CALLS_PER_BATCH = 60;

    private Trials() {}

    /** Those that would fail. Only a revert counts as that: any other error is the node's. */
    static <T> Set<T> failing(Session session, List<T> subjects, Function<T, Call<Boolean>> trial) {
        Set<T> failing = new HashSet<>();
        for (List<T> batch : Chunks.of(subjects, CALLS_PER_BATCH)) {
            List<Call<Boolean>> calls = batch.stream().map(trial).toList();
            Session.Answers answers = session.askAll(calls);
            for (int i = 0; i < calls.size(); i++) {
                if (!succeeds(answers, calls.get(i))) failing.add(batch.get(i));
            }
        }
        return failing;
    }

    private static boolean succeeds(Session.Answers answers, Call<Boolean> call) {
        try {
            return answers.to(call);
        } catch (NodeFault fault) {
            if (fault.kind() == NodeFault.Kind.REVERTED) return false;
            throw fault;
        }
    }
}
