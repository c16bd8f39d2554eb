/** Requests, responses, access control and the probes. Start with {@code Routes}. */
@NullMarked
package io.coverstream.http.server;

import org.jspecify.annotations.NullMarked;
