package dev.holdfast.core.domain.chain;

import java.util.List;

/** A log that is not a listed token's transfer, left undecoded for whoever knows its contract. */
public record Event(Address emitter, List<String> topics, String data, long logIndex) {}
