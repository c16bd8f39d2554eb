/**
 * Probes, metrics, queries and the dashboard. Read-only, and internal: the routes are the API.
 *
 * <p>Start with {@code Router}. A query goes on to {@code QueryHandler}, which takes a snapshot
 * from {@code SnapshotCache} and has {@code JsonViews} describe it.
 */
@NullMarked
package io.coverstream.http;

import org.jspecify.annotations.NullMarked;
