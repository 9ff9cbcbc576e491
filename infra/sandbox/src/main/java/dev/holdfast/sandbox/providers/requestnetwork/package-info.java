/** Request Network's API as its documents describe it, in front of its real contracts. */
@NullMarked
package dev.holdfast.sandbox.providers.requestnetwork;

import org.jspecify.annotations.NullMarked;
