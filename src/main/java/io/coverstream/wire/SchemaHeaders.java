package io.coverstream.wire;

/** The record headers in which Confluent's clients may put a schema id. */
public final class SchemaHeaders {
  static final String VALUE = "__value_schema_id";
  private static final String KEY = "__key_schema_id";

  private SchemaHeaders() {}

  /** Tells whether a header describes one record's bytes, and so must not pass to another. */
  public static boolean isSchemaId(String headerKey) {
    return VALUE.equals(headerKey) || KEY.equals(headerKey);
  }
}
