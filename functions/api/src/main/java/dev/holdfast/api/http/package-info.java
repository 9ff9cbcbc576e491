/** API Gateway's HTTP payload 2.0: routing, authentication, answers and errors. */
@NullMarked
package dev.holdfast.api.http;

import org.jspecify.annotations.NullMarked;
