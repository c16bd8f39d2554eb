package io.coverstream.avro;

import org.apache.avro.specific.SpecificRecordBase;
import org.apache.avro.util.ClassSecurityValidator;
import org.jspecify.annotations.NullMarked;

/**
 * The base of the generated classes. Avro loads no class by name until it is trusted, so the first
 * use of any of ours adds them, and no others, to what the application already trusts.
 */
@NullMarked
public abstract class TrustedRecord extends SpecificRecordBase {
  private static final long serialVersionUID = 1L;

  static {
    ClassSecurityValidator.setGlobal(
        ClassSecurityValidator.composite(
            ClassSecurityValidator.getGlobal(), TrustedRecord.class::isAssignableFrom));
  }

  /** Not public, so that no class outside this package can gain that trust. */
  TrustedRecord() {}
}
