/** The rules of the escrow. Nothing here knows AWS, HTTP, JSON or web3j. */
@NullMarked
package dev.holdfast.core;

import org.jspecify.annotations.NullMarked;
