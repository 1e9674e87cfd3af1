package dev.stokes.io;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stokes.io.file.Storage;
import java.net.URL;
import java.net.URLClassLoader;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A Spark Connect client has no Hadoop, and must get as far as the message that says what to do.
 */
class WithoutHadoopTest {
  @ParameterizedTest
  @ValueSource(classes = {FormFiles.class, MeshFiles.class, Storage.class})
  void theClassesThatRefuseAConnectSessionLoad(Class<?> type) throws Exception {
    ClassLoader libraries =
        new ClassLoader(type.getClassLoader()) {
          @Override
          protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (name.startsWith("org.apache.hadoop.") || name.startsWith("dev.stokes.")) {
              throw new ClassNotFoundException(name);
            }
            return super.loadClass(name, resolve);
          }
        };
    URL[] ours = {type.getProtectionDomain().getCodeSource().getLocation()};
    try (URLClassLoader client = new URLClassLoader(ours, libraries)) {
      assertThat(Class.forName(type.getName(), true, client).getClassLoader()).isSameAs(client);
    }
  }
}
