/**
 * A compact client of Confluent's Schema Registry API. Internal.
 *
 * <p>Start with {@code RegistryClient}. Each call goes through {@code RegistryRetry}, then {@code
 * RegistryEndpoints}, then {@code HttpTransport}.
 */
@NullMarked
package io.coverstream.wire.registry;

import org.jspecify.annotations.NullMarked;
