/** Serves the checkout and the console, and the two API routes that exist for them. */
@NullMarked
package dev.holdfast.pages;

import org.jspecify.annotations.NullMarked;
