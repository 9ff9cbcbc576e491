/** Stand-ins for the payment providers. They share no code with the service's clients, so that each checks the other. */
@NullMarked
package dev.holdfast.sandbox.providers;

import org.jspecify.annotations.NullMarked;
