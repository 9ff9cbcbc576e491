package dev.holdfast.core.domain.chain;

import java.util.List;

/** All matching transfers from the first block asked for up to {@code through}, in chain order, each once. */
public record TransferPage(long through, List<Transfer> transfers) {}
