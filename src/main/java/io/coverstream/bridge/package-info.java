/**
 * The {@code bridge} command: a Streams application that turns a topic of users' own events into
 * edges and withdrawals. Internal.
 *
 * <p>Start with {@code Mapping}, which says what an event becomes. {@code EventReader} turns JSON
 * and Avro into one kind of tree, and a {@code Selector} picks values from it. With {@code --table}
 * there is state: {@code Table} has each row's edge, and {@code TableFormat} its bytes. {@code
 * Bridge} runs the mapping, and {@code DryRun} only shows its results.
 */
@NullMarked
package io.coverstream.bridge;

import org.jspecify.annotations.NullMarked;
