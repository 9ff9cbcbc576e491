/** The scheduled functions that read the chains. */
@NullMarked
package dev.holdfast.poller;

import org.jspecify.annotations.NullMarked;
