package dev.holdfast.runtime;

import com.amazonaws.services.lambda.runtime.Context;
import dev.holdfast.api.Lazy;
import dev.holdfast.api.auth.Tokens;
import dev.holdfast.api.events.JournalEvents;
import dev.holdfast.core.Holdfast;
import dev.holdfast.core.domain.policy.Policy;
import dev.holdfast.core.domain.registry.Register;
import dev.holdfast.core.port.Ports;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.core.port.provider.Providers;
import dev.holdfast.core.usecase.journal.Orders;
import dev.holdfast.evm.EvmChains;
import dev.holdfast.evm.RpcTimeouts;
import dev.holdfast.providers.rails.ProviderInvoices;
import dev.holdfast.providers.rails.ShkeeperRail;
import dev.holdfast.runtime.config.AwsClients;
import dev.holdfast.runtime.config.Environment;
import dev.holdfast.runtime.config.PolicySettings;
import dev.holdfast.runtime.config.ProviderSettings;
import dev.holdfast.runtime.config.Secrets;
import dev.holdfast.store.dynamo.Storage;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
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

    /** Another function can add to the register, such as the auditor after an upgrade. */
    private static final Duration REGISTER_LIFE = Duration.ofMinutes(5);

    private final Environment environment;
    private final Clock clock;
    private final AwsClients aws;
    private final Secrets secrets;
    private final Policy policy;
    private final ProviderSettings providers;
    private final Lazy<Tokens> tokens;
    private final Lazy<Storage> storage;
    private @Nullable Wired wired;

    private record Wired(String rpcUrls, Register register, Instant until, Holdfast holdfast) {}

    public Wiring(Map<String, String> variables, Clock clock) {
        this.environment = new Environment(variables);
        this.clock = clock;
        this.aws = new AwsClients(environment);
        this.secrets = new Secrets(aws, environment, clock);
        this.policy = PolicySettings.read(environment);
        this.providers = new ProviderSettings(environment, secrets, clock);
        this.tokens = new Lazy<>(() -> new Tokens(
                new Tokens.Settings(
                        environment.optional("JWT_ISSUER").orElse(null),
                        environment.optional("JWT_AUDIENCE").orElse(null),
                        environment.optional("JWKS_URL").orElse(null),
                        () -> secrets.get("AUTH_SECRET_ID"),
                        () -> secrets.get("LINK_SECRET_ID")),
                clock));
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

    public JournalEvents events(String journal) {
        return JournalEvents.read(storage().orders(), storage().sellers(), journal);
    }

    public Log log(Context context) {
        return new Log(context, clock, environment.optional("STACK_NAME").orElse("holdfast"));
    }

    /** For functions that only read orders, and so need no chain and no RPC secret. */
    public Orders orders() {
        return Holdfast.orders(storage().orders(), storage().keys(), clock, Wiring::freshRandomLong, Wiring::sleep);
    }

    /** Rewired when the RPC secret or the register changes, so that nodes can be swapped without a deployment. */
    public synchronized Holdfast holdfast() {
        String rpcUrls = secrets.get("RPC_SECRET_ID");
        Instant now = clock.instant();
        Wired last = wired != null && wired.rpcUrls().equals(rpcUrls) ? wired : null;
        if (last != null && now.isBefore(last.until())) return last.holdfast();
        Register register = storage().keys().registry().read();
        Holdfast holdfast = last != null && last.register().equals(register)
                ? last.holdfast()
                : Holdfast.on(ports(chains(rpcUrls, register)), policy);
        wired = new Wired(rpcUrls, register, now.plus(REGISTER_LIFE), holdfast);
        return holdfast;
    }

    public static BooleanSupplier timeIsUp(Context context) {
        return () -> context.getRemainingTimeInMillis() < FINISHING_TIME.toMillis()
                || Thread.currentThread().isInterrupted();
    }

    private Chains chains(String rpcUrls, Register register) {
        return EvmChains.open(
                rpcUrls,
                environment.optional("CHAIN_DEFINITIONS").orElse(""),
                environment.address("ESCROW_WALLET"),
                register,
                RpcTimeouts.REAL);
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
