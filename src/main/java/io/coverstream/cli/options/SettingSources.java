package io.coverstream.cli.options;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.cli.output.SecretMasker;
import io.coverstream.core.names.Text;
import io.coverstream.settings.Setting;
import io.coverstream.settings.Settings;
import io.coverstream.settings.UsageException;
import java.io.IOException;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The sources of settings. A later one wins: the file, the environment, {@code -X}. */
public final class SettingSources {
  private static final String VARIABLE_PREFIX = "COVERSTREAM_";
  private static final String CONFIG_VARIABLE = VARIABLE_PREFIX + "CONFIG";

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "A properties file of settings (default: $COVERSTREAM_CONFIG).")
  private @Nullable Path file;

  @Option(
      names = "-X",
      paramLabel = "KEY=VALUE",
      description = "A setting of ours, or of Kafka's or the registry's clients. May be repeated.")
  private List<String> given = new ArrayList<>();

  public Settings read() {
    return Settings.parse(read(System.getenv()));
  }

  Map<String, String> read(Map<String, String> environment) {
    Map<String, String> settings = new LinkedHashMap<>();
    String named = environment.getOrDefault(CONFIG_VARIABLE, "");
    if (file != null || !named.isEmpty()) {
      settings.putAll(readFile(file != null ? file : Path.of(named)));
    }
    environment.forEach(
        (name, value) -> {
          // An empty variable is how Compose and Kubernetes say "not set".
          if (name.startsWith(VARIABLE_PREFIX)
              && !name.equals(CONFIG_VARIABLE)
              && !value.isEmpty()) {
            settings.put(keyOf(name), value);
          }
        });
    for (int i = 0; i < given.size(); i++) {
      int split = given.get(i).indexOf('=');
      if (split < 1) {
        throw new UsageException("-X number " + (i + 1) + " is not of the form KEY=VALUE");
      }
      settings.put(given.get(i).substring(0, split), given.get(i).substring(split + 1));
    }
    SecretMasker.learn(settings);
    Setting.checkKeys(settings);
    return settings;
  }

  /** Returns the key that a variable sets: {@code _} is a dot, and {@code __} an underscore. */
  public static String keyOf(String variable) {
    String key =
        variable
            .substring(VARIABLE_PREFIX.length())
            .toLowerCase(Locale.ROOT)
            .replace('_', '.')
            .replace("..", "_");
    return Setting.withKey(Setting.PREFIX + key).map(Setting::key).orElse(key);
  }

  private static Map<String, String> readFile(Path file) {
    String place = "the settings file " + Text.printable(file.toString());
    Properties properties = new Properties();
    try {
      properties.load(new StringReader(decode(Files.readAllBytes(file))));
    } catch (NoSuchFileException e) {
      throw new UsageException(place + " does not exist");
    } catch (CharacterCodingException e) {
      throw new UsageException(place + " is not UTF-8; save it as that");
    } catch (IOException e) {
      throw new UsageException(place + " cannot be read: " + e.getMessage());
    } catch (IllegalArgumentException e) {
      throw new UsageException(place + " has a malformed \\u escape; write \\ as \\\\");
    }
    Map<String, String> settings = new LinkedHashMap<>();
    properties.stringPropertyNames().forEach(key -> settings.put(key, properties.getProperty(key)));
    return settings;
  }

  private static String decode(byte[] bytes) throws CharacterCodingException {
    boolean utf16 = bytes.length > 1 && (bytes[0] ^ bytes[1]) == 1 && (bytes[0] & 0xFE) == 0xFE;
    String text = (utf16 ? UTF_16 : UTF_8).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    if (text.indexOf(0) >= 0) {
      throw new CharacterCodingException();
    }
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }
}
