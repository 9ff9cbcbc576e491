/** API Gateway's HTTP API (payload 2.0) and WebSocket API. */
@NullMarked
package dev.holdfast.sandbox.gateway;

import org.jspecify.annotations.NullMarked;
