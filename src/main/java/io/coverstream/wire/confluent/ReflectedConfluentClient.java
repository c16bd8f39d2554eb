package io.coverstream.wire.confluent;

import io.coverstream.wire.RecordType;
import io.coverstream.wire.RegisteredLayout;
import io.coverstream.wire.RegistryException;
import io.coverstream.wire.registry.RegistrySettings;
import io.coverstream.wire.registry.SchemaId;
import java.lang.invoke.MethodType;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/**
 * Confluent's {@code KafkaAvroSerializer} and {@code KafkaAvroDeserializer}. They are not on Maven
 * Central, so the build cannot depend on them, and their public and protected methods are called by
 * name.
 */
public final class ReflectedConfluentClient implements ConfluentClient {
  private static final String SERIALIZERS = "io.confluent.kafka.serializers.";
  private static final String AVRO_SCHEMA = "io.confluent.kafka.schemaregistry.avro.AvroSchema";

  private final RegistrySettings settings;
  private final Serializer<?> serializer;
  private final Deserializer<?> deserializer;
  private final Object registry;

  public ReflectedConfluentClient(Map<String, ?> all) {
    settings = new RegistrySettings(all);
    serializer = (Serializer<?>) create(SERIALIZERS + "KafkaAvroSerializer");
    deserializer = (Deserializer<?>) create(SERIALIZERS + "KafkaAvroDeserializer");
    serializer.configure(ConfluentSettings.forWriting(all), false);
    deserializer.configure(ConfluentSettings.forReading(all), false);
    registry = call(deserializer, "getSchemaRegistryClient");
  }

  @Override
  public String subject(String topic, Schema ours) {
    return (String) call(serializer, "getSubjectName", topic, false, null, parsed(ours));
  }

  @Override
  public Written schema(SchemaId id, String subject) {
    Object found =
        id instanceof SchemaId.Guid guid
            ? call(registry, "getSchemaByGuid", guid.value().toString(), null)
            : call(registry, "getSchemaBySubjectAndId", subject, ((SchemaId.Serial) id).value());
    Object rules = invoke(method(found, "ruleSet"), found);
    boolean encoded = rules != null && !((List<?>) call(rules, "getEncodingRules")).isEmpty();
    boolean domain = rules != null && !((List<?>) call(rules, "getDomainRules")).isEmpty();
    return new Written(raw(found), encoded || domain, encoded);
  }

  @Override
  public @Nullable Object deserialize(String topic, @Nullable Headers headers, byte[] bytes) {
    return deserializer.deserialize(topic, headers, bytes);
  }

  /** The settings are tried in the serializer's own order. */
  @Override
  public Optional<Target> target(String topic, String subject, RecordType<?> type) {
    Object ours = parsed(type.schema());
    int id = settings.text("use.schema.id").map(Integer::parseInt).orElse(-1);
    Optional<String> guid = settings.text("use.schema.guid");
    Object chosen;
    if (settings.flag("auto.register.schemas", true)) {
      call(serializer, "register", subject, ours, settings.flag("normalize.schemas", false));
      chosen = ours;
    } else if (id >= 0) {
      chosen = call(registry, "getSchemaBySubjectAndId", subject, id);
    } else if (guid.isPresent()) {
      chosen = call(registry, "getSchemaByGuid", guid.get(), null);
    } else if (settings.text("use.latest.with.metadata").isPresent()) {
      chosen = call(call(serializer, "getLatestWithMetadata", subject), "getSchema");
    } else if (settings.flag("use.latest.version", false)) {
      // This fills the cache that the serializer looks in. The caller checks compatibility.
      chosen = call(call(serializer, "lookupLatestVersion", subject, ours, false), "getSchema");
    } else {
      return registeredVersion(subject, type).map(found -> target(topic, found, found));
    }
    return Optional.of(target(topic, chosen, ours));
  }

  @Override
  public void close() {
    serializer.close();
    deserializer.close();
  }

  /** Returns the subject's newest version with today's layout, or else with that of release 1.0. */
  private Optional<Object> registeredVersion(String subject, RecordType<?> type) {
    List<Object> newestFirst = new ArrayList<>();
    for (Object number : (List<?>) call(registry, "getAllVersions", subject)) {
      Object version = call(registry, "getByVersion", subject, number, false);
      ((Optional<?>) call(registry, "parseSchema", version))
          .ifPresent(schema -> newestFirst.add(0, schema));
    }
    return type.versions().stream()
        .flatMap(ours -> newestFirst.stream().filter(one -> RegisteredLayout.same(ours, raw(one))))
        .findFirst();
  }

  /** Given {@code stated} as a record's schema, the serializer writes in {@code chosen}. */
  private Target target(String topic, Object chosen, Object stated) {
    Method serialize = method(serializer, "serialize", topic, null, null, stated);
    return new Target(
        raw(chosen),
        (headers, record) ->
            (byte[])
                Objects.requireNonNull(
                    invoke(serialize, serializer, topic, headers, record, stated)));
  }

  private static Schema raw(Object parsed) {
    return (Schema) call(parsed, "rawSchema");
  }

  private static Object parsed(Schema schema) {
    try {
      return Class.forName(AVRO_SCHEMA).getConstructor(Schema.class).newInstance(schema);
    } catch (ReflectiveOperationException e) {
      throw lacks(AVRO_SCHEMA);
    }
  }

  private static Object create(String className) {
    try {
      return Class.forName(className).getConstructor().newInstance();
    } catch (ReflectiveOperationException | NoClassDefFoundError e) {
      throw new ConfigException(
          "coverstream.serde is confluent, but "
              + className
              + " is not on the class path. Build with the Maven profile confluent"
              + " (mvn -Pconfluent package), or use coverstream.serde=builtin.");
    }
  }

  private static Object call(Object target, String name, @Nullable Object... arguments) {
    return Objects.requireNonNull(invoke(method(target, name, arguments), target, arguments), name);
  }

  private static @Nullable Object invoke(
      Method method, Object target, @Nullable Object... arguments) {
    try {
      return method.invoke(target, arguments);
    } catch (InvocationTargetException e) {
      throw new SerializationException("Confluent's " + method.getName() + " failed", e.getCause());
    } catch (IllegalAccessException e) {
      throw lacks(method.getName());
    }
  }

  private static Method method(Object target, String name, @Nullable Object... arguments) {
    List<Method> candidates = new ArrayList<>(List.of(target.getClass().getMethods()));
    for (Class<?> type = target.getClass(); type != null; type = type.getSuperclass()) {
      candidates.addAll(List.of(type.getDeclaredMethods()));
    }
    return candidates.stream()
        .filter(one -> one.getName().equals(name) && takes(one, arguments))
        .filter(Method::trySetAccessible)
        .findFirst()
        .orElseThrow(() -> lacks(name));
  }

  private static boolean takes(Method method, @Nullable Object[] arguments) {
    List<Class<?>> types =
        MethodType.methodType(void.class, method.getParameterTypes()).wrap().parameterList();
    return types.size() == arguments.length
        && IntStream.range(0, arguments.length)
            .allMatch(i -> arguments[i] == null || types.get(i).isInstance(arguments[i]));
  }

  private static RegistryException lacks(String name) {
    return new RegistryException(
        "This version of Confluent's client lacks " + name + "; use version 8.3.1");
  }
}
