/** The start page and the test wallet, with which one person can be buyer, seller and operator. */
@NullMarked
package dev.holdfast.sandbox.playground;

import org.jspecify.annotations.NullMarked;
