/** The real servers that tests and the sandbox run on: dynalite for DynamoDB and anvil for EVM chains. */
@NullMarked
package dev.holdfast.servers;

import org.jspecify.annotations.NullMarked;
