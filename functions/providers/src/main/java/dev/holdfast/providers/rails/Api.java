package dev.holdfast.providers.rails;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.port.provider.Providers;
import dev.holdfast.providers.ProviderFailure;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A provider's client, if it is configured, with its failures turned into refusals that a caller can act on. */
record Api<C>(Provider provider, @Nullable Supplier<C> client) {

    boolean isConfigured() {
        return client != null;
    }

    <T> T call(Function<C, T> call) {
        if (client == null) throw Providers.notConfigured(provider);
        C ready;
        try {
            ready = client.get();
        } catch (IllegalArgumentException badSettings) {
            throw Providers.notConfigured(provider);
        }
        try {
            return call.apply(ready);
        } catch (ProviderFailure failure) {
            throw switch (failure.kind()) {
                case CIRCUIT_OPEN, THROTTLED, UNREACHABLE, NO_ANSWER ->
                    Refusal.tryAgain(Refusal.PROVIDER_UNAVAILABLE, failure.reason());
                case UNAUTHORIZED, BAD_ANSWER -> Refusal.badGateway(Refusal.PROVIDER_UNAVAILABLE, failure.reason());
                case REFUSED -> Refusal.badGateway("provider_refused", failure.reason());
            };
        }
    }
}
