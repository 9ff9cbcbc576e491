package dev.holdfast.sandbox.support;

import java.io.IOException;
import java.time.Duration;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.component.LifeCycle;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/** An HTTP server whose port is bound at once, so that its URL is known before there is anything to serve. */
public final class LoopbackServer implements AutoCloseable {
    private static final String HOST = "127.0.0.1";
    private static final int API_GATEWAY_HEADER_BYTES = 10_240;
    // A thread waits on each running function, which may itself call back in.
    private static final int MAX_THREADS = 2_000;

    private final Server server;
    private final ServerConnector connector;

    public LoopbackServer(String name, int port) {
        var threads = new QueuedThreadPool(MAX_THREADS, 4);
        threads.setName("sandbox-" + name);
        threads.setDaemon(true);
        threads.setStopTimeout(500);
        server = new Server(threads);
        server.setErrorHandler((request, response, callback) -> {
            Reply.message(response.getStatus(), HttpStatus.getMessage(response.getStatus()))
                    .send(response, callback);
            return true;
        });

        var http = new HttpConfiguration();
        http.setSendServerVersion(false);
        http.setRequestHeaderSize(API_GATEWAY_HEADER_BYTES);
        // Paths never name files here, and an opaque id may hold an encoded slash or percent sign.
        http.setUriCompliance(UriCompliance.UNSAFE);
        // Jetty's cache of common header values would otherwise hand a function another spelling.
        http.setHeaderCacheCaseSensitive(true);
        connector = new ServerConnector(server, 1, 1, new HttpConnectionFactory(http));
        connector.setHost(HOST);
        connector.setPort(port);
        connector.setAcceptQueueSize(1_024);
        connector.setIdleTimeout(Duration.ofMinutes(15).toMillis());
        server.addConnector(connector);
        try {
            connector.open();
            connector.setPort(connector.getLocalPort());
        } catch (IOException e) {
            throw new SandboxException(
                    "Port " + port
                            + " is busy or not allowed. Choose another with --port N, or any free one with --port 0.",
                    e);
        }
    }

    public Server jetty() {
        return server;
    }

    public int port() {
        return connector.getPort();
    }

    public String authority() {
        return HOST + ":" + port();
    }

    /** A server that answers every request with a whole reply. */
    public interface Responder {
        Reply answer(Request request) throws IOException, InterruptedException;
    }

    public void serve(Responder responder) {
        serve((request, response, callback) -> {
            responder.answer(request).send(response, callback);
            return true;
        });
    }

    public void serve(Request.Handler handler) {
        server.setHandler(new Handler.Abstract() {
            @Override
            public boolean handle(Request request, Response response, Callback callback) throws Exception {
                return handler.handle(request, response, callback);
            }
        });
        try {
            server.start();
        } catch (Exception e) {
            throw new SandboxException("The server on port " + port() + " did not start: " + e.getMessage(), e);
        }
    }

    /** Closes the port and its connections, or opens the same port again. */
    public synchronized void setListening(boolean listening) {
        if (listening == connector.isRunning()) return;
        try {
            if (listening) connector.start();
            else connector.stop();
        } catch (Exception e) {
            throw new SandboxException("Port " + port() + " did not open or close: " + e.getMessage(), e);
        }
    }

    @Override
    public void close() {
        LifeCycle.stop(server);
        connector.close();
    }
}
