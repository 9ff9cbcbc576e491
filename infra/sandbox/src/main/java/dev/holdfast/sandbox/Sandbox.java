package dev.holdfast.sandbox;

import dev.holdfast.sandbox.aws.AwsFront;
import dev.holdfast.sandbox.aws.ElasticMq;
import dev.holdfast.sandbox.aws.Iam;
import dev.holdfast.sandbox.aws.Queues;
import dev.holdfast.sandbox.aws.Secrets;
import dev.holdfast.sandbox.aws.Tables;
import dev.holdfast.sandbox.events.EventSources;
import dev.holdfast.sandbox.gateway.HttpGateway;
import dev.holdfast.sandbox.gateway.WebSocketApi;
import dev.holdfast.sandbox.gateway.WebSocketGateway;
import dev.holdfast.sandbox.lambda.Functions;
import dev.holdfast.sandbox.playground.Playground;
import dev.holdfast.sandbox.providers.SimulatorContext;
import dev.holdfast.sandbox.runtime.FunctionSpec;
import dev.holdfast.sandbox.support.Log;
import dev.holdfast.sandbox.support.LoopbackServer;
import dev.holdfast.sandbox.support.Reply;
import dev.holdfast.sandbox.support.Requests;
import dev.holdfast.sandbox.support.SandboxException;
import dev.holdfast.sandbox.support.Tokens;
import dev.holdfast.sandbox.template.Account;
import dev.holdfast.sandbox.template.Endpoints;
import dev.holdfast.sandbox.template.Stack;
import dev.holdfast.sandbox.template.Template;
import dev.holdfast.servers.DevChain.Preset;
import dev.holdfast.servers.Dynalite;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.eclipse.jetty.server.Request;

/** A running stack: the template's functions in this JVM, behind local gateways, on dynalite, ElasticMQ and anvil. */
public final class Sandbox implements AutoCloseable {
    private static final int JWT_SECRET_LENGTH = 48;

    static {
        // By default only five connections to a server are kept alive, and every further call would open its own.
        System.getProperties().putIfAbsent("http.maxConnections", "128");
    }

    private final Closeables running;
    private final Path directory;
    private final SandboxInfo info;

    /** Returns once every function is initialized and {@code sandbox.json} is written. */
    public static Sandbox start(SandboxOptions options) {
        var running = new Closeables();
        try {
            return new Sandbox(options, running);
        } catch (InterruptedException e) {
            running.close();
            Thread.currentThread().interrupt();
            throw new SandboxException("Interrupted while starting.", e);
        } catch (RuntimeException e) {
            try (running) {
                throw e;
            }
        }
    }

    private Sandbox(SandboxOptions options, Closeables running) throws InterruptedException {
        this.running = running;
        // First whatever can be refused without starting a server.
        Template template = Template.read(options.template());
        template.check(options.parameters());
        DataDirectory data = running.add(DataDirectory.open(options.data()));
        directory = data.path();
        var gateway = running.add(new LoopbackServer("gateway", options.port()));
        var aws = running.add(new LoopbackServer("aws", 0));
        var endpoints = new Endpoints(gateway.authority(), aws.authority());
        Log log = running.add(new Log(functionLog()));
        var time = new SandboxClock(directory.resolve("clock-offset"));
        Clock clock = time.withZone(ZoneOffset.UTC);

        var elasticMq = running.startInBackground(() -> new ElasticMq(aws.port()));
        var dynalite = running.startInBackground(
                () -> data.stateOf("dynamodb").map(Dynalite::start).orElseGet(Dynalite::inMemory));
        var nodes = Stream.of(Preset.values())
                .map(preset -> running.startInBackground(
                        () -> LocalChains.start(preset, data, options.manual(), time.instant())))
                .toList();
        var chains = new LocalChains(nodes.stream().map(Closeables::await).toList(), time);

        String jwtSecret = options.parameters()
                .getOrDefault("JwtSecret", Secrets.generated(directory.resolve("secrets/jwt"), JWT_SECRET_LENGTH));
        String escrow = options.parameters().getOrDefault("EscrowWallet", chains.defaultEscrow());
        var chainInfo = chains.equipFor(escrow);
        var tokens = new Tokens(jwtSecret);
        var context = new SimulatorContext(chains.all(), clock, data.stateOf("providers"), endpoints.apiUrl(), log);
        var simulators = running.add(
                new Simulators(context, escrow, options.parameters(), directory.resolve("secrets"), tokens));
        Stack stack = template.resolve(
                options.parameters(), supplied(chains, simulators, endpoints, jwtSecret, options.manual()), endpoints);

        // A handler that calls AWS while it initializes waits in the bound port's backlog until the front serves.
        var functions = running.add(new Functions(stack, directory.resolve("code"), log));
        CompletableFuture<Void> initialized = functions.initialize(clock);
        var iam = new Iam(stack, log);
        var tables = new Tables(stack, Closeables.await(dynalite).url());
        var queues = new Queues(stack, Closeables.await(elasticMq).url());
        var events = running.add(new EventSources(functions, tables, queues, clock, log));
        aws.serve(new AwsFront(iam, tables, queues, new Secrets(stack, directory.resolve("secrets"))));

        Optional<WebSocketApi> sockets = WebSocketApi.of(stack, functions);
        // Added again so that it closes first: no request comes in while what it needs is going away.
        running.add(gateway)
                .serve(dispatch(
                        sockets.map(api -> new WebSocketGateway(api, gateway.jetty(), iam, clock)),
                        simulators,
                        new Playground(chains.all(), tokens),
                        new Controls(functions, events, chains, simulators, clock),
                        new HttpGateway(stack, functions, clock, log)));
        Closeables.await(initialized);
        events.startDelivery();
        if (!options.manual()) {
            events.startSchedules();
            running.add(simulators.keepCatchingUp());
        }

        String wsUrl =
                sockets.map(api -> endpoints.webSocketUrl() + "/" + api.stage()).orElse("");
        info = new SandboxInfo(
                endpoints.apiUrl(),
                wsUrl,
                jwtSecret,
                endpoints.awsUrl(),
                Account.REGION,
                tables.names(),
                chainInfo,
                simulators.shkeeper(),
                simulators.requestNetwork());

        Path specs = FunctionSpec.publish(functions.specs(), directory);
        running.add(() -> Files.deleteIfExists(specs));
        info.write(directory);
        running.add(() -> Files.deleteIfExists(infoFile()));
    }

    private static Map<String, String> supplied(
            LocalChains chains, Simulators simulators, Endpoints endpoints, String jwtSecret, boolean manual) {
        var values = new HashMap<>(simulators.parameters());
        values.put("EscrowWallet", chains.defaultEscrow());
        values.put("FeeWallet", chains.defaultFeeWallet());
        values.put("RpcUrls", chains.rpcUrls());
        values.put("JwtSecret", jwtSecret);
        values.put("ShopUrl", endpoints.apiUrl() + "/#{purchaseRequestId}");
        if (manual) values.put("PollerLingerSeconds", "0");
        return values;
    }

    private static Request.Handler dispatch(
            Optional<WebSocketGateway> sockets,
            Simulators simulators,
            Playground playground,
            Controls controls,
            HttpGateway http) {
        return (request, response, callback) -> {
            if (sockets.isPresent() && sockets.get().handle(request, response, callback)) return true;
            Optional<Reply> own = simulators.answer(request);
            if (own.isEmpty()) own = playground.answer(request);
            if (own.isEmpty() && Requests.rawPath(request).startsWith(Controls.PREFIX))
                own = Optional.of(controls.answer(request));
            (own.isPresent() ? own.get() : playground.decorate(request, http.answer(request))).send(response, callback);
            return true;
        };
    }

    public SandboxInfo info() {
        return info;
    }

    public Path infoFile() {
        return directory.resolve(SandboxInfo.FILE);
    }

    /** What the functions logged, and what the sandbox has to say about them. */
    public Path functionLog() {
        return functionLogIn(directory);
    }

    public static Path functionLogIn(Path dataDirectory) {
        return dataDirectory.resolve("logs/functions.log");
    }

    @Override
    public void close() {
        running.close();
    }
}
