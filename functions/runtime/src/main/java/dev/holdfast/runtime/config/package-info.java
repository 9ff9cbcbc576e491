/** Settings, secrets and AWS clients. */
@NullMarked
package dev.holdfast.runtime.config;

import org.jspecify.annotations.NullMarked;
