/** HTTP, JSON and HMAC for the provider packages. Other modules have no use for it. */
@NullMarked
package dev.holdfast.providers.wire;

import org.jspecify.annotations.NullMarked;
