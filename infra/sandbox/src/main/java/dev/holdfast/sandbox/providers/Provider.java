package dev.holdfast.sandbox.providers;

import dev.holdfast.sandbox.support.Reply;

/** What differs between the simulators. {@link Simulator} does the rest. */
public interface Provider {
    Router api();

    Reply unknownRoute();

    void addControls(Router controls);

    /** Catches up with the chains, and posts the webhooks that follow. */
    void observe();

    WebhookProtocol webhookProtocol();
}
