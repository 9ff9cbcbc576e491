package dev.holdfast.simulator;

import dev.holdfast.core.memory.Interceptor;
import dev.holdfast.core.memory.Networks;
import dev.holdfast.core.port.chain.ChainUnavailable;
import dev.holdfast.simulator.model.CoverageGoal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Makes port calls fail in every way that a network can, and lets other moves happen between them. */
final class Faults implements Interceptor {
    private static final String COMMIT = "journal.append";
    private static final int MAX_DEPTH = 2;

    /** The function got no answer from a port, or died. */
    static final class Interruption extends RuntimeException {
        private static final long serialVersionUID = 1L;

        /** Whether the instance is gone, and its memory with it. */
        final boolean isCrash;

        Interruption(boolean isCrash) {
            super(isCrash ? "crashed" : "timed out", null, false, false);
            this.isCrash = isCrash;
        }
    }

    private final RunContext context;
    private final Runnable rival;
    private final List<Supplier<?>> inFlight = new ArrayList<>();

    /** Chances per thousand calls. Some histories are calm, so that they get far. */
    private final int faultRate;

    private final int raceRate;
    private int disturbances;

    Faults(RunContext context, Runnable rival) {
        this.context = context;
        this.rival = rival;
        this.faultRate = context.random.oneOf(List.of(0, 20, 50, 100));
        this.raceRate = context.random.oneOf(List.of(0, 20, 50, 100));
    }

    int disturbances() {
        return disturbances;
    }

    boolean hasLateWrites() {
        return !inFlight.isEmpty();
    }

    /** A write that timed out is not on its way for ever. */
    void landLateWrites() {
        while (!inFlight.isEmpty()) {
            if (Boolean.TRUE.equals(inFlight.remove(0).get())) context.reached.add(CoverageGoal.WRITE_LANDED_LATE);
        }
    }

    @Override
    public void read(String call) {
        maybeRace(call, raceRate / 5);
        if (!strikes(faultRate / 10)) return;
        context.note(() -> "! " + call + " fails");
        throw call.startsWith("chain.")
                ? new ChainUnavailable(Networks.BSC.name(), "timed out")
                : new Interruption(false);
    }

    @Override
    public <T> T write(String call, Supplier<T> write) {
        boolean isCommit = call.equals(COMMIT);
        maybeRace(call, isCommit ? 3 * raceRate : raceRate);
        if (!strikes(faultRate)) {
            T answer = write.get();
            if (isCommit && answer.equals(false)) context.reached.add(CoverageGoal.RACE_LOST);
            return answer;
        }
        int fault = context.random.between(isCommit ? 0 : 1, 4);
        if (fault == 0) {
            inFlight.add(write);
            context.note(() -> "! " + call + " times out and is still on its way");
            throw new Interruption(false);
        }
        if (fault == 1) throw interrupt(call, CoverageGoal.CRASH_BEFORE_WRITE, true);
        T first = write.get();
        if (fault == 2) throw interrupt(call, CoverageGoal.CRASH_AFTER_WRITE, true);
        if (fault == 3) throw interrupt(call, CoverageGoal.WRITE_TIMED_OUT_BUT_SUCCEEDED, false);
        context.note(() -> "! " + call + " loses its answer and is sent again");
        if (isCommit && first.equals(true)) context.reached.add(CoverageGoal.RETRIED_COMMIT_MET_ITSELF);
        maybeRace(call, 3 * raceRate);
        return write.get();
    }

    private Interruption interrupt(String call, CoverageGoal how, boolean isCrash) {
        context.reached.add(how);
        context.note(() -> "! " + how + " at " + call);
        return new Interruption(isCrash);
    }

    private void maybeRace(String call, int rate) {
        if (context.depth > MAX_DEPTH || !strikes(rate)) return;
        context.note(() -> "! meanwhile, before " + call);
        for (int moves = context.random.between(1, 2); moves > 0; moves--) rival.run();
    }

    private boolean strikes(int perThousand) {
        boolean strikes = context.depth > 0 && context.random.between(0, 999) < perThousand;
        if (strikes) disturbances++;
        return strikes;
    }
}
