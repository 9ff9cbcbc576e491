/** The demo: it uses only the public API and the chains, and checks everything it prints. */
@NullMarked
package dev.holdfast.cli.demo;

import org.jspecify.annotations.NullMarked;
