package io.coverstream.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.dockerjava.api.command.CreateContainerCmd;
import com.github.dockerjava.api.command.InspectContainerResponse.ContainerState;
import com.github.dockerjava.api.model.Bind;
import com.github.dockerjava.api.model.Capability;
import io.coverstream.testing.DeployFiles;
import io.coverstream.testing.Deployment;
import io.coverstream.testing.Ports;
import io.coverstream.testing.Web;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionException;
import org.awaitility.core.ConditionTimeoutException;
import org.awaitility.core.TerminalFailureException;
import org.testcontainers.containers.Container.ExecResult;
import org.testcontainers.containers.GenericContainer;

/**
 * Does with a manifest what a kubelet would: runs its container with that user, those arguments,
 * variables, volumes and limits, and probes and stops it. Only what belongs to the place differs:
 * addresses, topic names and the number of replicas.
 */
final class Pod implements AutoCloseable {
  private static final String TOKEN = "from-the-secret";
  private static final String SERVICE = "coverstream-pods." + DeployFiles.NAMESPACE + ".svc";

  private final String name;
  private final JsonNode spec;
  private final JsonNode manifest;
  private final int port = Ports.free();
  private final List<String> args = new ArrayList<>();
  private final Map<String, String> variables = new TreeMap<>();

  /** The engine's volume at each path. They outlive a container, as a pod's do. */
  private final Map<String, String> volumes = new TreeMap<>();

  private GenericContainer<?> container;

  Pod(String file, String name, Deployment cluster) {
    this.name = name;
    spec = DeployFiles.yaml(DeployFiles.KUBERNETES.resolve(file)).at("/spec/template/spec");
    manifest = spec.at("/containers/0");
    manifest.get("args").forEach(arg -> args.add(arg.asText()));
    variables.putAll(DeployFiles.podVariables(manifest, name, TOKEN));
    variables.putAll(cluster.variables());
    variables.put("COVERSTREAM_REPLICATION_FACTOR", "1");
    variables.put("COVERSTREAM_HTTP_HOST", "127.0.0.1");
    variables.put("COVERSTREAM_HTTP_PORT", "" + port);
    for (JsonNode mount : manifest.get("volumeMounts")) {
      volumes.put(mount.get("mountPath").asText(), emptyVolume(mount.get("name").asText()));
    }
  }

  Pod withArgs(String... more) {
    args.addAll(List.of(more));
    return this;
  }

  /** Gives another value to a flag that the manifest has. */
  Pod withFlag(String flag, String value) {
    assertThat(args.removeIf(arg -> arg.startsWith(flag + "="))).as(flag).isTrue();
    return withArgs(flag + "=" + value);
  }

  Pod withVariable(String variable, String value) {
    variables.put(variable, value);
    return this;
  }

  /** Starts a new container on the pod's volumes, in place of any earlier one. */
  Pod start() {
    removeContainer();
    container = Image.container(args).withEnv(variables);
    volumes.forEach((path, volume) -> container.getBinds().add(Bind.parse(volume + ":" + path)));
    // What the headless Service would resolve.
    container.withExtraHost("coverstream-0." + SERVICE, "127.0.0.1");
    container.withExtraHost("coverstream-1." + SERVICE, "127.0.0.1");
    container.withCreateContainerCmdModifier(this::confine).start();
    return this;
  }

  Pod awaitReady() {
    awaitThat("is ready", () -> passes("readinessProbe"));
    return this;
  }

  /** Waits for a condition, and fails with the log as soon as the container ends. */
  void awaitThat(String what, Callable<Boolean> condition) {
    try {
      await(name + " " + what)
          .atMost(Deployment.PATIENCE.multipliedBy(3))
          .pollInterval(Duration.ofMillis(250))
          .failFast("the container ended", () -> !container.isRunning())
          .until(condition);
    } catch (TerminalFailureException | ConditionTimeoutException e) {
      throw new AssertionError("%s, after:%n%s".formatted(state(), log()), e);
    }
  }

  /** Asks as a kubelet does, with no token. */
  boolean passes(String probe) {
    String path = manifest.at("/" + probe + "/httpGet/path").asText();
    try {
      return new Web(web().url(), "").get(path).statusCode() == 200;
    } catch (CompletionException notListening) {
      return false;
    }
  }

  /** Runs the image's own health check, and returns its exit status. */
  int checkHealth() {
    List<String> test = container.getContainerInfo().getConfig().getHealthcheck().getTest();
    assertThat(test).hasSize(2).startsWith("CMD-SHELL");
    return exec(test.get(1)).getExitCode();
  }

  Web web() {
    return new Web("http://127.0.0.1:" + port, TOKEN);
  }

  /** Returns the sum of the series that start with {@code prefix}, of which there must be one. */
  double metric(String prefix) {
    List<String> values =
        web()
            .get("/metrics")
            .body()
            .lines()
            .filter(line -> line.startsWith(prefix))
            .map(line -> line.substring(line.lastIndexOf(' ') + 1))
            .toList();
    assertThat(values).as(prefix).isNotEmpty();
    return values.stream().mapToDouble(Double::parseDouble).sum();
  }

  ExecResult exec(String script) {
    try {
      return container.execInContainer("sh", "-c", script);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new AssertionError(e);
    }
  }

  /** Runs a script in the container to its successful end, and returns its standard output. */
  String shell(String script) {
    ExecResult result = exec(script);
    assertThat(result.getExitCode()).as("%s: %s", script, result).isZero();
    return result.getStdout().strip();
  }

  /** Sends SIGTERM, and SIGKILL after the grace period. Returns the exit status. */
  long terminate() {
    int grace = spec.get("terminationGracePeriodSeconds").asInt();
    Image.engine().stopContainerCmd(container.getContainerId()).withTimeout(grace).exec();
    return awaitExit();
  }

  long kill() {
    Image.engine().killContainerCmd(container.getContainerId()).exec();
    return awaitExit();
  }

  long awaitExit() {
    return await(name + " ends")
        .atMost(Deployment.PATIENCE)
        .until(this::state, state -> !state.getRunning())
        .getExitCodeLong();
  }

  String log() {
    return container.getLogs();
  }

  long memoryLimit() {
    String limit = manifest.at("/resources/limits/memory").asText();
    assertThat(limit).matches("\\d+[MG]i");
    return Long.parseLong(limit.replaceAll("\\D", "")) << (limit.endsWith("Gi") ? 30 : 20);
  }

  @Override
  public void close() {
    removeContainer();
    volumes.values().forEach(volume -> Image.engine().removeVolumeCmd(volume).exec());
    volumes.clear();
  }

  private void confine(CreateContainerCmd create) {
    JsonNode security = manifest.get("securityContext");
    JsonNode group = spec.at("/securityContext/fsGroup");
    create
        .withUser(spec.at("/securityContext/runAsUser").asText())
        .getHostConfig()
        .withGroupAdd(group.isMissingNode() ? List.of() : List.of(group.asText()))
        .withReadonlyRootfs(security.path("readOnlyRootFilesystem").asBoolean())
        .withCapDrop(
            security
                .at("/capabilities/drop")
                .valueStream()
                .map(capability -> Capability.valueOf(capability.asText()))
                .toArray(Capability[]::new))
        .withSecurityOpts(
            security.path("allowPrivilegeEscalation").asBoolean(true)
                ? List.of()
                : List.of("no-new-privileges"))
        .withMemory(memoryLimit())
        .withMemorySwap(memoryLimit());
  }

  /**
   * A kubelet's volumes belong to root, whatever the image has at that path. Anyone may write to an
   * emptyDir, and only the pod's fsGroup to a claim. The engine would give an empty volume the
   * image's owner, so it gets the folder that a new file system has.
   */
  private String emptyVolume(String volumeName) {
    boolean isEmptyDir =
        spec.path("volumes")
            .valueStream()
            .anyMatch(each -> each.get("name").asText().equals(volumeName) && each.has("emptyDir"));
    String volume = Image.newVolume();
    Image.runAsRoot(
        volume,
        "cd /volume; mkdir lost+found; chown 0:%d .; chmod %s ."
            .formatted(spec.at("/securityContext/fsGroup").asInt(0), isEmptyDir ? "777" : "2775"));
    return volume;
  }

  private ContainerState state() {
    return container.getCurrentContainerInfo().getState();
  }

  private void removeContainer() {
    if (container != null) {
      container.stop();
    }
  }
}
