/** Reading blockchains. */
@NullMarked
package dev.holdfast.core.port.chain;

import org.jspecify.annotations.NullMarked;
