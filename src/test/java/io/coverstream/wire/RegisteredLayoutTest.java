package io.coverstream.wire;

import static io.coverstream.testing.AvroBytes.encode;
import static io.coverstream.testing.AvroBytes.id;
import static io.coverstream.testing.AvroBytes.join;
import static io.coverstream.testing.AvroBytes.record;
import static io.coverstream.testing.AvroBytes.schema;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coverstream.avro.ColorAssignment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.kafka.common.serialization.Serde;
import org.junit.jupiter.api.Test;

/** Writing in a registered schema that is not exactly ours. */
class RegisteredLayoutTest extends WithRegistry {
  private static final String[] LATEST = {
    "auto.register.schemas", "false", "use.latest.version", "true"
  };
  private static final ColorAssignment ASSIGNMENT =
      ColorAssignment.newBuilder().setEdgeId("e").setColor(3).setSequence(70).build();

  /** Returns the schema of assignments with the fields color and sequence in each other's place. */
  static Schema swapped() {
    Schema ours = ColorAssignment.getClassSchema();
    List<Schema.Field> fields = new ArrayList<>();
    ours.getFields().forEach(field -> fields.add(new Schema.Field(field, field.schema())));
    Collections.swap(fields, ours.getField("color").pos(), ours.getField("sequence").pos());
    return Schema.createRecord(ours.getName(), null, ours.getNamespace(), false, fields);
  }

  @Test
  void reorderedFieldsKeepTheirValues() {
    Schema latest = swapped();
    int id = registry.register("edges-value", latest);
    Serde<ColorAssignment> serde = AvroSerdes.of(ColorAssignment.class, settings(LATEST));
    Object byName =
        new GenericRecordBuilder(latest)
            .set("edgeId", "e")
            .set("color", 3L)
            .set("sequence", 70L)
            .build();

    byte[] value = serde.serializer().serialize(TOPIC, ASSIGNMENT);
    assertThat(value).isEqualTo(join(id(id), encode(latest, byName)));
    assertThat(read(serde, value)).isEqualTo(ASSIGNMENT);
  }

  @Test
  void olderEdgesAreReadInTheirOwnSchemaAndNewOnesWrittenInTheLatest() {
    int older = registry.register("edges-value", OURS);
    Schema latest =
        schema(
            OURS.getFullName(),
            NODES
                + ",{'name':'w','type':'int','default':5},{'name':'id','type':['null','string']}");
    int id = registry.register("edges-value", latest);

    assertThat(read(edges(LATEST), id(older), EDGE_BYTES)).isEqualTo(EDGE);
    assertThat(edges(LATEST).serializer().serialize(TOPIC, EDGE))
        .isEqualTo(join(id(id), record(latest, List.of("a", "é"), 5, "e1")));
  }

  @Test
  void theLatestMayBeAUnion() {
    Schema union = Schema.createUnion(OURS, swapped());
    registry.register("edges-value", union);
    Serde<ColorAssignment> serde = AvroSerdes.of(ColorAssignment.class, settings(LATEST));
    assertThat(read(serde, serde.serializer().serialize(TOPIC, ASSIGNMENT))).isEqualTo(ASSIGNMENT);
  }

  @Test
  void aLatestThatCannotHoldOursIsRefusedAtOnce() {
    registry.register("edges-value", schema("Hyperedge", "{'name':'weight','type':'int'}"));
    assertThatThrownBy(() -> AvroSerdes.prepare(edges(LATEST), TOPIC))
        .isInstanceOf(RegistryException.class)
        .hasMessageContaining("cannot hold a Hyperedge");
  }

  @Test
  void outputsFallBackToTheFirstReleasesSchema() throws IOException {
    Serde<ColorAssignment> serde =
        AvroSerdes.of(ColorAssignment.class, settings("auto.register.schemas", "false"));
    assertThatThrownBy(() -> AvroSerdes.prepare(serde, TOPIC))
        .hasMessageContaining("Register schemas/ColorAssignment.avsc");
    Path released =
        Path.of("src/test/resources/io/coverstream/wire/schemas-1.0/ColorAssignment.avsc");
    int id = registry.register("edges-value", Files.readString(released));

    byte[] value = serde.serializer().serialize(TOPIC, ASSIGNMENT);
    assertThat(value).startsWith(id(id));
    assertThat(read(serde, value)).isEqualTo(ASSIGNMENT);
  }
}
