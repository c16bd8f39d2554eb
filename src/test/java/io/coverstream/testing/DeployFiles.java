package io.coverstream.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads the deployment files, as far as their tests need. */
public final class DeployFiles {
  public static final Path COMPOSE = Path.of("docker-compose.yml");
  public static final Path KUBERNETES = Path.of("deploy/kubernetes");
  public static final String NAMESPACE = "coverstream";

  private DeployFiles() {}

  public static String text(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the documents of a YAML or JSON text. */
  public static List<JsonNode> parse(String text) {
    try {
      YAMLMapper yaml = new YAMLMapper();
      return yaml.readValues(yaml.createParser(text), JsonNode.class).readAll();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static JsonNode yaml(Path file) {
    return parse(text(file)).get(0);
  }

  /** Returns what follows each use of a Dockerfile instruction, with continued lines joined. */
  public static List<String> docker(String instruction) {
    return text(Path.of("deploy/Dockerfile"))
        .replace("\\\n", " ")
        .lines()
        .filter(line -> line.startsWith(instruction + " "))
        .map(line -> line.substring(instruction.length()).strip())
        .toList();
  }

  public static JsonNode pod() {
    return yaml(KUBERNETES.resolve("base/statefulset.yaml")).at("/spec/template/spec");
  }

  /** Returns the variables that a container of the manifests gets in this pod, with this token. */
  public static Map<String, String> podVariables(JsonNode container, String pod, String token) {
    Map<String, String> all = new TreeMap<>();
    for (JsonNode source : container.get("envFrom")) {
      all.putAll(
          source.has("secretRef")
              ? Map.of("COVERSTREAM_HTTP_TOKEN", token)
              : variables(text(KUBERNETES.resolve("base/settings.env")).lines().toList()));
    }
    Map<String, String> fields = Map.of("metadata.name", pod, "metadata.namespace", NAMESPACE);
    for (JsonNode variable : container.get("env")) {
      JsonNode from = variable.path("valueFrom");
      String value;
      if (from.has("fieldRef")) {
        value = fields.get(from.at("/fieldRef/fieldPath").asText());
      } else if (from.has("secretKeyRef")) {
        value = token;
      } else {
        value =
            Pattern.compile("\\$\\((\\w+)\\)")
                .matcher(variable.get("value").asText())
                .replaceAll(name -> all.get(name.group(1)));
      }
      all.put(variable.get("name").asText(), value);
    }
    return all;
  }

  /** Returns the first group of each match. */
  public static List<String> found(String regex, String text) {
    return Pattern.compile(regex)
        .matcher(text)
        .results()
        .map(match -> match.group(1))
        .distinct()
        .toList();
  }

  /** Returns the variables of lines such as NAME=value. */
  public static Map<String, String> variables(List<String> lines) {
    return lines.stream()
        .filter(line -> !line.startsWith("#"))
        .map(line -> line.split("=", 2))
        .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1], (a, b) -> b, TreeMap::new));
  }
}
