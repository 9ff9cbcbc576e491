/** What invokes functions apart from the gateways: streams, queues and schedules. */
@NullMarked
package dev.holdfast.sandbox.events;

import org.jspecify.annotations.NullMarked;
