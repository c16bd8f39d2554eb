/** Probes, metrics, queries and the dashboard. Read-only, and internal: the routes are the API. */
@NullMarked
package io.coverstream.http;

import org.jspecify.annotations.NullMarked;
