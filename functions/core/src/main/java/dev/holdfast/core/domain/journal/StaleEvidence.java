package dev.holdfast.core.domain.journal;

/** Thrown by a rule when another commit has changed what its evidence was gathered for. It is then gathered again. */
public final class StaleEvidence extends IllegalStateException {
    private static final long serialVersionUID = 1L;

    public StaleEvidence() {
        super("The evidence was gathered for another state");
    }

    public static void unless(boolean stillFits) {
        if (!stillFits) throw new StaleEvidence();
    }
}
