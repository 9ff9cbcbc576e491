package dev.holdfast.sandbox.providers;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.support.Log;
import dev.holdfast.sandbox.support.LoopbackServer;
import dev.holdfast.sandbox.support.Reply;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;

/** A provider on a port of its own, with the controls that all providers have: outages, webhooks and call counts. */
public final class Simulator<P extends Provider> implements AutoCloseable {
    private static final String SERVICE = "service";
    private static final String DELAY = "delayMillis";

    private final String name;
    private final Log log;
    private final Switches switches = new Switches();
    private final Map<String, Integer> calls = new ConcurrentSkipListMap<>();
    private final WebhookSender sender;
    private final P provider;
    private final Router controls;
    private final LoopbackServer server;

    /** Makes a provider, whose context keeps its state in a folder of its own. */
    public interface Factory<P> {
        P make(SimulatorContext context, Switches switches, WebhookSender sender);
    }

    public Simulator(String name, SimulatorContext shared, Factory<P> factory) {
        SimulatorContext context = shared.inFolder(name);
        this.name = name;
        log = context.log();
        switches.choice(SERVICE, "up", "down", "unreachable");
        switches.number(DELAY, 0);
        sender = new WebhookSender(context, switches);
        provider = factory.make(context, switches, sender);
        controls = new Router(prefix());
        addControls();
        forgetCalls();
        server = new LoopbackServer(name, 0);
        server.serve(request -> answer(Call.read(request)));
    }

    public String prefix() {
        return "/sandbox/" + name + "/";
    }

    public String url() {
        return "http://" + server.authority();
    }

    public P provider() {
        return provider;
    }

    public Reply control(Call call) {
        return controls.answer(call);
    }

    /** A provider that is down sends nothing either. */
    public void catchUp() {
        if (!switches.is(SERVICE, "up")) return;
        provider.observe();
        sender.deliverDue(provider.webhookProtocol());
    }

    private Reply answer(Call call) {
        Optional<Router.Match> match = provider.api().match(call);
        match.ifPresent(route -> calls.merge(route.name(), 1, Integer::sum));
        switches.pause(DELAY);
        if (!switches.is(SERVICE, "up")) return Reply.html(503, "<h1>503 Service Temporarily Unavailable</h1>");
        try {
            return match.map(route -> route.answer().get()).orElseGet(provider::unknownRoute);
        } catch (RuntimeException e) {
            log.problem(name, "The simulator failed on " + call.method() + " " + call.path(), e);
            return Reply.html(500, "<h1>Internal Server Error</h1>");
        }
    }

    private void addControls() {
        controls.control("GET", "switches", call -> switches.describe());
        controls.control("POST", "switches", call -> {
            switches.set(call.body());
            return applied();
        });
        controls.control("POST", "reset", call -> {
            switches.reset();
            forgetCalls();
            return applied();
        });
        controls.control("GET", "calls", call -> calls);
        controls.control("GET", "webhooks", call -> {
            provider.observe();
            return sender.all();
        });
        controls.control("POST", "webhooks/replay", call -> sender.replay());
        provider.addControls(controls);
    }

    private JsonNode applied() {
        server.setListening(!switches.is(SERVICE, "unreachable"));
        return switches.describe();
    }

    private void forgetCalls() {
        provider.api().names().forEach(route -> calls.put(route, 0));
    }

    @Override
    public void close() {
        server.close();
    }
}
