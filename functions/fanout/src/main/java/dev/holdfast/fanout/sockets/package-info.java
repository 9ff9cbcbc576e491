/** WebSocket rooms: who listens where, live delivery, and catching up after a break. */
@NullMarked
package dev.holdfast.fanout.sockets;

import org.jspecify.annotations.NullMarked;
