package dev.holdfast.sandbox.events;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.aws.Queue;
import dev.holdfast.sandbox.aws.Queues;
import dev.holdfast.sandbox.aws.Tables;
import dev.holdfast.sandbox.lambda.Functions;
import dev.holdfast.sandbox.lambda.LambdaFunction;
import dev.holdfast.sandbox.support.Log;
import dev.holdfast.sandbox.support.SandboxException;
import dev.holdfast.sandbox.support.Threads;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Connects every function to its streams, queues and schedules. Each source has its own thread. */
public final class EventSources implements AutoCloseable {
    private static final Duration IDLE_CHECK = Duration.ofMillis(5);
    private static final Duration PAUSE_AFTER_FAULT = Duration.ofSeconds(1);

    private final ExecutorService threads = Threads.pool("events");
    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(Threads.named("schedule"));
    private final List<Source> sources = new ArrayList<>();
    private final List<Source> awaited = new ArrayList<>();
    private final List<Schedule> schedules = new ArrayList<>();
    private final Clock clock;
    private final Log log;

    public EventSources(Functions functions, Tables tables, Queues queues, Clock clock, Log log) {
        this.clock = clock;
        this.log = log;
        for (LambdaFunction function : functions.all()) {
            schedules.addAll(Schedule.of(function));
            enabled(function, "DynamoDB").forEach(mapping -> followStream(function, mapping, tables, queues));
            enabled(function, "SQS").forEach(mapping -> followQueue(function, mapping, queues));
        }
    }

    private static Stream<JsonNode> enabled(LambdaFunction function, String type) {
        return function.resource().events(type).values().stream()
                .filter(mapping -> mapping.path("Enabled").asBoolean(true));
    }

    private void followStream(LambdaFunction function, JsonNode mapping, Tables tables, Queues queues) {
        Optional<Queue> onFailure = queues.find(
                mapping.at("/DestinationConfig/OnFailure/Destination").asText());
        var source = new StreamSource(function, mapping, onFailure, clock, log);
        tables.stream(mapping.path("Stream").asText()).replayAndFollow(source::append);
        sources.add(source);
        awaited.add(source);
    }

    private void followQueue(LambdaFunction function, JsonNode mapping, Queues queues) {
        Queue queue = queues.find(mapping.path("Queue").asText())
                .orElseThrow(() -> new SandboxException(function.id() + " reads a queue that is not in the template."));
        var source = new QueueSource(function, mapping, queue, threads, log);
        queue.onChange(source::announce);
        sources.add(source);
        // Such a queue only wakes a scheduled function early, and that run may linger for minutes.
        if (function.resource().events("ScheduleV2").isEmpty()) awaited.add(source);
    }

    public void startDelivery() {
        sources.forEach(source -> threads.execute(() -> keepRunning(source)));
    }

    /** Fires each schedule now and then at its rate. A run does not wait for the one before it. */
    public void startSchedules() {
        for (Schedule schedule : schedules) {
            Runnable fire =
                    () -> threads.execute(() -> Schedule.fire(schedule.function(), schedule.properties(), clock));
            var unused = timer.scheduleAtFixedRate(fire, 0, schedule.period().toSeconds(), TimeUnit.SECONDS);
        }
    }

    private void keepRunning(Source source) {
        try {
            while (!threads.isShutdown()) {
                try {
                    source.run();
                } catch (RuntimeException e) {
                    if (threads.isShutdown()) return;
                    log.problem(source.name(), "The event source failed and will try again", e);
                    Thread.sleep(PAUSE_AFTER_FAULT.toMillis());
                }
            }
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
        }
    }

    /** Waits until streams and queues are idle, and returns the names of any still busy at the limit. */
    public List<String> awaitIdle(Duration limit) throws InterruptedException {
        long deadline = System.nanoTime() + limit.toNanos();
        for (long pause = IDLE_CHECK.toMillis(); ; pause = Math.min(pause + 1, 100)) {
            long before = arrivals();
            List<String> busy = awaited.stream()
                    .filter(source -> !source.idle())
                    .map(Source::name)
                    .toList();
            // Work may have moved from a source not yet looked at to one already found idle.
            if (busy.isEmpty() && arrivals() == before) return busy;
            if (!busy.isEmpty() && System.nanoTime() - deadline > 0) return busy;
            Thread.sleep(pause);
        }
    }

    private long arrivals() {
        return awaited.stream().mapToLong(Source::arrivals).sum();
    }

    @Override
    public void close() {
        Threads.stop(timer);
        Threads.stop(threads);
    }
}
