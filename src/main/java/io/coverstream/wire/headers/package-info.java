/** What records carry beside their Avro: headers, schema ids and keys. Internal. */
@NullMarked
package io.coverstream.wire.headers;

import org.jspecify.annotations.NullMarked;
