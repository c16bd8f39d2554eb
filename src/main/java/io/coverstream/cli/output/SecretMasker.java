package io.coverstream.cli.output;

import java.util.Comparator;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The last guard between a secret and standard error. Our own messages never hold one, but those of
 * libraries can quote a setting that they failed to parse.
 */
public final class SecretMasker {
  private static final String MASK = "[hidden]";

  /** A shorter value would mask parts of ordinary words. */
  private static final int MIN_LENGTH = 4;

  private static final String SECRET_KEY =
      "[\\w.]*(?:password|secret|token|user\\.info|jaas\\.config|keystore\\.key)";
  private static final Pattern ASSIGNMENT = Pattern.compile("(" + SECRET_KEY + "=)[^'\\n]+");
  private static final Pattern URL_USER = Pattern.compile("(://)[^/@\\s]+@");
  private static final Pattern JAAS_SECRET =
      Pattern.compile("(?i)(?:password|secret)\\s*=\\s*[\"']?([^\"';]+)");

  /** Longest first, so that a secret is masked whole before any part of it is. */
  private static final Set<String> KNOWN =
      new ConcurrentSkipListSet<>(
          Comparator.comparingInt(String::length).reversed().thenComparing(text -> text));

  private SecretMasker() {}

  public static void learn(Map<String, String> settings) {
    settings.forEach(
        (key, value) -> {
          if (key.matches(SECRET_KEY)) {
            add(value);
            for (Matcher inner = JAAS_SECRET.matcher(value); inner.find(); ) {
              add(inner.group(1));
            }
          }
        });
  }

  public static String hide(String text) {
    String hidden = text;
    for (String secret : KNOWN) {
      hidden = hidden.replace(secret, MASK);
    }
    hidden = URL_USER.matcher(hidden).replaceAll("$1" + MASK + "@");
    return ASSIGNMENT.matcher(hidden).replaceAll("$1" + MASK);
  }

  private static void add(String value) {
    if (value.strip().length() >= MIN_LENGTH) {
      KNOWN.add(value.strip());
    }
  }
}
