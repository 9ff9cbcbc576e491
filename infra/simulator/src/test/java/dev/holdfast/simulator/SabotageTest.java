package dev.holdfast.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A simulator that cannot fail proves nothing. Each case takes a safeguard away, and the model must notice. */
class SabotageTest {
    private static final boolean FULL = Boolean.getBoolean("holdfast.full");
    private static final Mutant MUTANT = new Mutant();

    /** These take the most histories to find. */
    private static final Set<Sabotage> ONLY_IN_FULL = Set.of(
            Sabotage.CONTRACT_WALLET_IS_PAID_ON_ANY_CHAIN,
            Sabotage.NO_DAILY_ALLOWANCE,
            Sabotage.ONE_ADMIN_FORGIVES,
            Sabotage.AUDIT_COUNTS_FROZEN_MONEY,
            Sabotage.LOST_WALLET_STILL_PAYS);

    static Stream<Sabotage> sabotages() {
        return Stream.of(Sabotage.values()).filter(sabotage -> FULL || !ONLY_IN_FULL.contains(sabotage));
    }

    @ParameterizedTest
    @MethodSource("sabotages")
    void isCaughtByASeedThatRepeatsItAndPassesUnharmed(Sabotage sabotage) throws Exception {
        Mutant.Catch caught = MUTANT.search(sabotage);
        // For the table in the docs.
        if (FULL) System.out.printf("%s is caught in history %d%n", sabotage, caught.histories());

        assertThat(MUTANT.play(sabotage, caught.seed())).contains(caught.failure());
        assertThat(Simulation.run(caught.seed(), 1).failure()).isEmpty();
    }
}
