package dev.holdfast.intents;

import dev.holdfast.adapters.Log;
import dev.holdfast.adapters.Wiring;
import dev.holdfast.core.domain.order.Payment;
import java.util.Map;
import software.amazon.awssdk.core.exception.SdkException;

/** Wakes the poller for a checkout that has just opened, rather than leave it to the next minute's run. */
record PollerWakeUp(Wiring wiring) {
    void sendFor(Payment payment, Log log) {
        if (!payment.isOpen()
                || payment.rail().providerIsEvidence()
                || wiring.environment().wholeNumber("POLLER_LINGER_SECONDS") == 0) return;
        try {
            wiring.aws()
                    .sqs()
                    .sendMessage(
                            message -> message.queueUrl(wiring.environment().required("WAKE_QUEUE_URL"))
                                    .messageBody(payment.asset().network()));
        } catch (SdkException failure) {
            // The payment exists and the schedule will see it, so the buyer still gets their address.
            log.error("The poller could not be woken", Map.of("paymentId", payment.id()), failure);
        }
    }
}
