package io.coverstream.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.TrustedRecord;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Each test has a class loader of its own, as a new program would. */
class TrustedRecordTest {
  private static final String ASSIGNMENT = ColorAssignment.class.getName();

  private static URLClassLoader programWithout(String hiddenPrefix) throws IOException {
    List<URL> urls = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      urls.add(Path.of(entry).toUri().toURL());
    }
    return new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader()) {
      @Override
      protected Class<?> findClass(String name) throws ClassNotFoundException {
        if (name.startsWith(hiddenPrefix)) {
          throw new ClassNotFoundException(name);
        }
        return super.findClass(name);
      }
    };
  }

  private static Object loadAsAvroDoes(ClassLoader program) throws ReflectiveOperationException {
    return program
        .loadClass("org.apache.avro.util.ClassUtils")
        .getMethod("forName", ClassLoader.class, String.class)
        .invoke(null, program, ASSIGNMENT);
  }

  @Test
  void theRecordsBaseLoadsOnAnAvroThatHasNoValidator() throws Exception {
    try (URLClassLoader program = programWithout("org.apache.avro.util.ClassSecurityValidator")) {
      assertThat(Class.forName(TrustedRecord.class.getName(), true, program).getClassLoader())
          .isSameAs(program);
    }
  }

  /** Confluent's deserializer makes one record of the class in {@code specific.avro.value.type}. */
  @Test
  void aConsumerIsTrustedOnceItHasMadeOneRecord() throws Exception {
    try (URLClassLoader program = programWithout("io.confluent")) {
      assertThatThrownBy(() -> loadAsAvroDoes(program)).hasCauseInstanceOf(SecurityException.class);
      Object record = program.loadClass(ASSIGNMENT).getConstructor().newInstance();
      assertThat(loadAsAvroDoes(program)).isEqualTo(record.getClass());
    }
  }
}
