package dev.holdfast.core.domain.chain;

import dev.holdfast.core.domain.money.Asset;

/**
 * A token that the service accepts.
 *
 * @param resetsApproval an allowance must be set to zero before it is changed, as on Ethereum's USDT
 */
public record Token(Asset asset, Address address, boolean resetsApproval) {}
