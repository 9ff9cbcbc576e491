package dev.holdfast.providers.requestnetwork;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.money.Money;

/**
 * What a request asks for. Making one checks the network and the currency, before anything is sent.
 *
 * @param merchantReference our own id, which the API keeps but does not require to be unique
 */
public record Bill(Token token, Address payee, Money amount, String merchantReference) {
    private static final int MAX_REFERENCE = 255;

    public Bill {
        if (!isSupported(token))
            throw Refusal.badInput("unsupported_currency", "token", "Request Network does not carry " + token.asset());
        if (!amount.asset().equals(token.asset()) || !amount.isPositive())
            throw new IllegalArgumentException("Cannot bill " + amount + " in " + token.asset());
        if (merchantReference.isBlank() || merchantReference.length() > MAX_REFERENCE)
            throw new IllegalArgumentException("A merchant reference has 1 to " + MAX_REFERENCE + " characters");
    }

    public static boolean isSupported(Token token) {
        return RequestChain.named(token.asset().network())
                .flatMap(chain -> chain.currency(token))
                .isPresent();
    }

    public RequestChain chain() {
        return RequestChain.named(token.asset().network()).orElseThrow();
    }

    public String currencyId() {
        return chain().currency(token).orElseThrow().id();
    }
}
