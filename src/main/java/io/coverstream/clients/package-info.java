/**
 * Kafka's plain clients, as the job and the commands use them. Internal.
 *
 * <p>Start with {@code KafkaClients}, which builds them from the job's settings. {@code TopicAdmin}
 * and {@code TopicReader} wrap the admin client and the consumer.
 */
@NullMarked
package io.coverstream.clients;

import org.jspecify.annotations.NullMarked;
