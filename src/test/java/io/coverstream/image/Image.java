package io.coverstream.image;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.dockerjava.api.DockerClient;
import com.github.dockerjava.api.model.Bind;
import io.coverstream.testing.Deployment;
import java.util.List;
import java.util.Map;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.startupcheck.OneShotStartupCheckStrategy;
import org.testcontainers.utility.DockerImageName;

/** The image that .ci/containers has built, and the engine that holds it. */
final class Image {
  private static final String NAME = System.getProperty("test.image", "");

  /** By this label, the script removes what an interrupted run has left. */
  private static final Map<String, String> LABELS = Map.of("io.coverstream.test", NAME);

  private Image() {}

  static DockerClient engine() {
    return DockerClientFactory.lazyClient();
  }

  /** Returns a container on the host's network, whose servers must be told to bind to loopback. */
  static GenericContainer<?> container(List<String> args) {
    assertThat(NAME).as("the property test.image, which .ci/containers sets").isNotEmpty();
    GenericContainer<?> container = new GenericContainer<>(DockerImageName.parse(NAME));
    return container
        .withImagePullPolicy(name -> false)
        .withLabels(LABELS)
        .withNetworkMode("host")
        .withCommand(args.toArray(String[]::new));
  }

  /** Runs a shell script as root, with one volume at /volume. */
  static void runAsRoot(String volume, String script) {
    try (GenericContainer<?> shell = container(List.of("-ec", script))) {
      shell.getBinds().add(Bind.parse(volume + ":/volume"));
      shell
          .withCreateContainerCmdModifier(create -> create.withUser("0").withEntrypoint("sh"))
          .withStartupCheckStrategy(
              new OneShotStartupCheckStrategy().withTimeout(Deployment.PATIENCE))
          .start();
    }
  }

  static String newVolume() {
    return engine().createVolumeCmd().withLabels(LABELS).exec().getName();
  }
}
