package dev.holdfast.core.usecase.journal;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.journal.Commit;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.journal.History;
import dev.holdfast.core.domain.journal.Idempotency;
import dev.holdfast.core.domain.journal.Outcome;
import dev.holdfast.core.domain.journal.Rule;
import dev.holdfast.core.domain.journal.StaleEvidence;
import dev.holdfast.core.domain.journal.Stamp;
import dev.holdfast.core.domain.journal.State;
import dev.holdfast.core.port.Sleeper;
import dev.holdfast.core.port.store.IdempotencyKeys;
import dev.holdfast.core.port.store.Journal;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/** The one write path: read, fold, gather evidence, decide, and append on condition that nobody else did meanwhile. */
public final class Committer<S extends State<F>, F> {
    // Every lost race is another writer's progress, so this many can contend without one of them giving up.
    private static final int MAX_ATTEMPTS = 64;
    private static final long MAX_PAUSE_MILLIS = 150;

    private final Journal<F> journal;
    private final IdempotencyKeys keys;
    private final InstantSource clock;
    private final RandomGenerator random;
    private final Sleeper sleeper;

    public Committer(
            Journal<F> journal, IdempotencyKeys keys, InstantSource clock, RandomGenerator random, Sleeper sleeper) {
        this.journal = journal;
        this.keys = keys;
        this.clock = clock;
        this.random = random;
        this.sleeper = sleeper;
    }

    public S read(String name, Supplier<S> blank) {
        return journal.read(name).replay(blank.get());
    }

    /** Commits what the rules decide as one item. */
    public Outcome<S, F> commit(String name, Supplier<S> blank, Command command, Gatherer<S, F> gatherer) {
        String attempt = Ids.next(random);
        List<Rule<S, F>> rules = null;
        for (int round = 1; round <= MAX_ATTEMPTS; round++) {
            History<F> history = journal.read(name);
            Optional<Commit<F>> earlier = alreadyCommitted(history, command, attempt);
            if (earlier.isPresent()) {
                return new Outcome<>(
                        history.replay(blank.get(), earlier.get().version()),
                        earlier.get().decision().facts());
            }

            S state = history.replay(blank.get());
            Stamp stamp = new Stamp(history.version() + 1, clock.instant(), command.actor());
            Decision<F> decision;
            try {
                if (rules == null || isStale(rules, history.replay(blank.get()), stamp))
                    rules = gatherer.gather(state, stamp.at());
                decision = decide(state, rules, stamp);
            } catch (Refusal refusal) {
                return answeredBefore(name, blank, command, keys::find).orElseThrow(() -> refusal);
            }

            Optional<Outcome<S, F>> first = answeredBefore(
                    name, blank, command, key -> Optional.of(claim(key, command, name, history, decision)));
            if (first.isPresent()) return first.get();
            if (decision.changesNothing()) return new Outcome<>(state, List.of());
            if (journal.append(
                    new Commit<>(name, stamp.version(), stamp.at(), command, attempt, decision, history.headHash()))) {
                return new Outcome<>(state, decision.facts());
            }
            sleeper.sleep(Duration.ofMillis(random.nextLong(Math.min(MAX_PAUSE_MILLIS, 10L * round) + 1)));
        }
        throw Refusal.tryAgain("busy", "Too many simultaneous changes; try again");
    }

    /** The state that answered the command, if its key was answered before. */
    public Optional<S> firstAnswer(String name, Supplier<S> blank, Command command) {
        if (command.idempotency() == null) return Optional.empty();
        History<F> history = journal.read(name);
        return committedUnderKey(history, command)
                .map(commit -> history.replay(blank.get(), commit.version()))
                .or(() -> answeredBefore(name, blank, command, keys::find).map(Outcome::state));
    }

    private Decision<F> decide(S state, List<Rule<S, F>> rules, Stamp stamp) {
        Decision<F> all = Decision.nothing();
        for (Rule<S, F> rule : rules) {
            Decision<F> step = rule.decide(state, stamp.at());
            if (step.changesNothing()) continue;
            state.apply(step, stamp);
            all = all.and(step);
        }
        return all;
    }

    private boolean isStale(List<Rule<S, F>> rules, S scratch, Stamp stamp) {
        try {
            decide(scratch, rules, stamp);
            return false;
        } catch (StaleEvidence stale) {
            return true;
        }
    }

    private Optional<Commit<F>> alreadyCommitted(History<F> history, Command command, String attempt) {
        // A put can succeed, lose its answer, and then fail its condition when the client sends it again.
        for (Commit<F> commit : history.commits()) {
            if (commit.attempt().equals(attempt)) return Optional.of(commit);
        }
        return committedUnderKey(history, command);
    }

    private Optional<Commit<F>> committedUnderKey(History<F> history, Command command) {
        Idempotency mine = command.idempotency();
        if (mine == null) return Optional.empty();
        for (Commit<F> commit : history.commits()) {
            Idempotency theirs = commit.command().idempotency();
            if (theirs != null && mine.key().equals(theirs.key())) {
                mine.requireSameRequestAs(theirs.digest());
                return Optional.of(commit);
            }
        }
        return Optional.empty();
    }

    private IdempotencyKeys.Use claim(
            String key, Command command, String name, History<F> history, Decision<F> decision) {
        String digest = requireNonNull(command.idempotency()).digest();
        return keys.claim(
                key,
                new IdempotencyKeys.Use(digest, List.of(name), decision.changesNothing() ? history.version() : null));
    }

    /** The first answer, if the command's key was used before for a request that committed nothing. */
    private Optional<Outcome<S, F>> answeredBefore(
            String name, Supplier<S> blank, Command command, Function<String, Optional<IdempotencyKeys.Use>> lookUp) {
        Idempotency idempotency = command.idempotency();
        if (idempotency == null) return Optional.empty();
        return lookUp.apply(idempotency.key()).flatMap(use -> {
            idempotency.requireSameRequestAs(use.digest());
            Long version = use.unchangedAt();
            if (version == null || !use.journals().contains(name)) return Optional.empty();
            return Optional.of(new Outcome<>(journal.read(name).replay(blank.get(), version), List.of()));
        });
    }
}
