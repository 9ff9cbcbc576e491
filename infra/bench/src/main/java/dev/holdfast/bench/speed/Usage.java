package dev.holdfast.bench.speed;

/** What AWS bills for. */
record Usage(
        double reads,
        double writes,
        double queueRequests,
        double invocations,
        double gbSeconds,
        double httpRequests,
        double socketMessages) {
    static final Usage NONE = new Usage(0, 0, 0, 0, 0, 0, 0);

    Usage plus(Usage other, double times) {
        return new Usage(
                reads + other.reads * times,
                writes + other.writes * times,
                queueRequests + other.queueRequests * times,
                invocations + other.invocations * times,
                gbSeconds + other.gbSeconds * times,
                httpRequests + other.httpRequests * times,
                socketMessages + other.socketMessages * times);
    }

    /** On demand in us-east-1, on arm64, with every queue priced as FIFO and no free tier. */
    double usd() {
        return (reads * 0.125
                                + writes * 0.625
                                + queueRequests * 0.50
                                + invocations * 0.20
                                + httpRequests
                                + socketMessages)
                        / 1e6
                + gbSeconds * 0.0000133334;
    }
}
