package io.coverstream.cli.options;

import io.coverstream.core.Policy;
import io.coverstream.core.engine.PolicySettings;
import io.coverstream.core.engine.Requirements;
import io.coverstream.core.names.Text;
import io.coverstream.settings.UsageException;
import picocli.CommandLine.Option;

/** The flags that choose a policy. */
public final class PolicyOptions {
  @Option(
      names = "--policy",
      paramLabel = "P",
      description = "guarded (the default), det, greedy, random or known-degree.")
  private String policy = Policy.GUARDED.toString();

  @Option(
      names = "--target-covers",
      paramLabel = "K",
      description = "For guarded: aim to complete K covers early, then carry on as usual.")
  private long targetCovers;

  @Option(names = "--seed", paramLabel = "N", description = "For random: the seed of its draws.")
  private long seed;

  @Option(
      names = "--known-degree",
      paramLabel = "D",
      description = "For known-degree: the final minimum degree. With a file, the file's own.")
  private long knownDegree;

  /** Returns the settings where no file tells the minimum degree. */
  public PolicySettings settings() {
    if (needsFileDegree()) {
      throw new UsageException("--policy known-degree needs --known-degree D");
    }
    return withDegree(knownDegree);
  }

  /** Returns the settings for a file, whose minimum degree is the default of --known-degree. */
  public PolicySettings settings(long fileMinDegree) {
    return withDegree(needsFileDegree() ? Math.max(1, fileMinDegree) : knownDegree);
  }

  /** Returns the settings, or refuses them if their policy cannot honor the requirements. */
  public static PolicySettings honoring(Requirements requirements, PolicySettings settings) {
    try {
      requirements.requireHonoredBy(settings.policy());
    } catch (IllegalArgumentException e) {
      throw new UsageException(String.valueOf(e.getMessage()));
    }
    return settings;
  }

  /** Returns whether the policy cannot start until a whole file has been read. */
  public boolean needsFileDegree() {
    return policy() == Policy.KNOWN_DEGREE && knownDegree == 0;
  }

  private Policy policy() {
    try {
      return Policy.named(policy);
    } catch (IllegalArgumentException e) {
      throw new UsageException(Text.printable(String.valueOf(e.getMessage())));
    }
  }

  private PolicySettings withDegree(long degree) {
    try {
      return new PolicySettings(policy(), targetCovers, seed, degree);
    } catch (IllegalArgumentException e) {
      throw new UsageException(String.valueOf(e.getMessage()));
    }
  }
}
