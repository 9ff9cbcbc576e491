package dev.holdfast.adapters;

import com.amazonaws.services.lambda.runtime.Context;
import dev.holdfast.adapters.auth.Tokens;
import dev.holdfast.adapters.config.AwsClients;
import dev.holdfast.adapters.config.Environment;
import dev.holdfast.adapters.config.PolicySettings;
import dev.holdfast.adapters.config.ProviderSettings;
import dev.holdfast.adapters.config.Secrets;
import dev.holdfast.adapters.dynamo.Storage;
import dev.holdfast.core.Holdfast;
import dev.holdfast.core.domain.policy.Policy;
import dev.holdfast.core.port.Ports;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.core.port.provider.Providers;
import dev.holdfast.core.usecase.journal.Orders;
import dev.holdfast.evm.EvmChains;
import dev.holdfast.providers.rails.ProviderInvoices;
import dev.holdfast.providers.rails.ShkeeperRail;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Builds what a function needs from its environment. Nothing is fetched until it is used, so no secret, connection or
 * random state ends up in a SnapStart snapshot. Thread-safe.
 */
public final class Wiring {
    /** Time kept back from a function's time-out for finishing the step in hand. */
    private static final Duration FINISHING_TIME = Duration.ofSeconds(30);

    private final Environment environment;
    private final Clock clock;
    private final AwsClients aws;
    private final Secrets secrets;
    private final Policy policy;
    private final ProviderSettings providers;
    private final Lazy<Tokens> tokens;
    private final Lazy<Storage> storage;
    private @Nullable Wired wired;

    private record Wired(String rpcUrls, Holdfast holdfast) {}

    public Wiring(Map<String, String> variables, Clock clock) {
        this.environment = new Environment(variables);
        this.clock = clock;
        this.aws = new AwsClients(environment);
        this.secrets = new Secrets(aws, environment, clock);
        this.policy = PolicySettings.read(environment);
        this.providers = new ProviderSettings(environment, secrets, clock);
        this.tokens = new Lazy<>(() -> new Tokens(environment, secrets, clock));
        this.storage = new Lazy<>(() -> Storage.on(
                aws.dynamo(),
                environment.required("JOURNAL_TABLE"),
                environment.required("KEYS_TABLE"),
                environment.required("VIEWS_TABLE"),
                clock));
    }

    public Environment environment() {
        return environment;
    }

    public Clock clock() {
        return clock;
    }

    public AwsClients aws() {
        return aws;
    }

    public Secrets secrets() {
        return secrets;
    }

    public Policy policy() {
        return policy;
    }

    public ShkeeperRail shkeeper() {
        return providers.shkeeper();
    }

    public Tokens tokens() {
        return tokens.get();
    }

    public Storage storage() {
        return storage.get();
    }

    public Log log(Context context) {
        return new Log(context, clock, environment.optional("STACK_NAME").orElse("holdfast"));
    }

    /** For functions that only read orders, and so need no chain and no RPC secret. */
    public Orders orders() {
        return Holdfast.orders(storage().orders(), storage().keys(), clock, Wiring::freshRandomLong, Wiring::sleep);
    }

    /** Rewired when the RPC secret changes, so that nodes can be swapped without a deployment. */
    public synchronized Holdfast holdfast() {
        String rpcUrls = secrets.get("RPC_SECRET_ID");
        if (wired == null || !wired.rpcUrls().equals(rpcUrls)) {
            Chains chains = EvmChains.open(
                    rpcUrls,
                    environment.optional("CHAIN_DEFINITIONS").orElse(""),
                    environment.address("ESCROW_WALLET"));
            wired = new Wired(rpcUrls, Holdfast.on(ports(chains), policy));
        }
        return wired.holdfast();
    }

    public static BooleanSupplier timeIsUp(Context context) {
        return () -> context.getRemainingTimeInMillis() < FINISHING_TIME.toMillis()
                || Thread.currentThread().isInterrupted();
    }

    private Ports ports(Chains chains) {
        Storage tables = storage();
        Providers rails = providers.on(chains);
        return new Ports(
                tables.orders(),
                tables.sellers(),
                tables.keys(),
                chains,
                rails,
                new ProviderInvoices(rails, chains, tables.keys().directory(), tables.orders()),
                clock,
                Wiring::freshRandomLong,
                Wiring::sleep);
    }

    /** A generator that lived through a snapshot could give every restored copy the same ids. */
    private static long freshRandomLong() {
        return new SecureRandom().nextLong();
    }

    private static void sleep(Duration duration) {
        try {
            Thread.sleep(duration.toMillis());
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
