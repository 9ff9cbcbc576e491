/** Settings, secrets and AWS clients. */
@NullMarked
package dev.holdfast.adapters.config;

import org.jspecify.annotations.NullMarked;
