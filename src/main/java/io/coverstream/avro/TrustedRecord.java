package io.coverstream.avro;

import org.apache.avro.specific.SpecificRecordBase;
import org.apache.avro.util.ClassSecurityValidator;
import org.jspecify.annotations.NullMarked;

/**
 * The base of the generated classes. Avro loads no class by name until it is trusted, so the first
 * use of any of ours adds them, and no others, to what the application already trusts.
 *
 * <p>Avro checks a class before it initializes it, so a program that only consumes must use one of
 * ours first. Confluent's setting {@code specific.avro.value.type} does that.
 */
@NullMarked
public abstract class TrustedRecord extends SpecificRecordBase {
  private static final long serialVersionUID = 1L;

  static {
    try {
      Trust.add();
    } catch (NoClassDefFoundError expected) {
      // Avro 1.12.1, which Confluent's serializers bring, has no validator and needs none.
    }
  }

  /** A class of its own, so that this one links where Avro has no validator. */
  private static final class Trust {
    static void add() {
      ClassSecurityValidator.setGlobal(
          ClassSecurityValidator.composite(
              ClassSecurityValidator.getGlobal(), TrustedRecord.class::isAssignableFrom));
    }
  }

  /** Not public, so that no class outside this package can gain that trust. */
  TrustedRecord() {}
}
