package io.coverstream.stream.state;

import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;

/**
 * What became of a change. It is kept by hypergraph and change id, and outlasts a close, so that a
 * close which comes again leaves the id's next hypergraph open. The commands that wait for a change
 * read it from the changelog.
 *
 * <p>Its row is a version, the time, whether it was refused and is final, and the message.
 *
 * @param time from when its retention runs
 * @param isFinal whether the change does nothing when it comes again
 * @param message what changed, or why nothing did, for a person
 */
public record ChangeAnswer(long time, boolean refused, boolean isFinal, String message) {
  private static final int VERSION = 1;

  public static ChangeAnswer decode(byte[] row) {
    RowDecoder in = RowDecoder.versioned(VERSION, row, "the answer to a change");
    return new ChangeAnswer(in.varLong(), in.uint8() == 1, in.uint8() == 1, in.text());
  }

  byte[] encode() {
    return RowEncoder.versioned(VERSION, 96)
        .varLong(time)
        .uint8(refused ? 1 : 0)
        .uint8(isFinal ? 1 : 0)
        .text(message)
        .toArray();
  }
}
