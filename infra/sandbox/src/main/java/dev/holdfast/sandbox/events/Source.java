package dev.holdfast.sandbox.events;

/** A loop that feeds one function until its thread is interrupted. */
interface Source {
    String name();

    void run() throws InterruptedException;

    /** Whether everything that has arrived is dealt with. */
    boolean idle();

    /** A count that grows whenever work arrives. */
    long arrivals();
}
