/** JSON as callers write and read it. */
@NullMarked
package dev.holdfast.adapters.json;

import org.jspecify.annotations.NullMarked;
