/**
 * A broker and a schema registry in this process, for trying things out. Internal.
 *
 * <p>Start with {@code EmbeddedStack}, which starts both. {@code RegistryApi} has the registry's
 * routes.
 */
@NullMarked
package io.coverstream.local;

import org.jspecify.annotations.NullMarked;
