/**
 * The settings, and the errors for what a user has set or typed wrongly. Internal.
 *
 * <p>Start with {@code Setting}, which lists every key with its default.
 */
@NullMarked
package io.coverstream.settings;

import org.jspecify.annotations.NullMarked;
