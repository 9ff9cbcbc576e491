package dev.holdfast.bench.soak;

/** How a buyer pays. */
enum Rail {
    DEPOSIT_ADDRESS("amn.scanner"),
    REQUEST_NETWORK("request.network"),
    SHKEEPER("shkeeper"),
    /** Straight to the escrow wallet, with no intent. */
    DIRECT("");

    final String provider;

    Rail(String provider) {
        this.provider = provider;
    }
}
