/** What callers send and are told. It knows no table and no setting. */
@NullMarked
package dev.holdfast.api;

import org.jspecify.annotations.NullMarked;
