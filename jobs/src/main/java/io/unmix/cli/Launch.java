package io.unmix.cli;

import io.unmix.internal.recipe.Rehearsal;
import java.io.FileDescriptor;
import java.lang.reflect.Field;
import org.apache.spark.deploy.SparkSubmit;

/**
 * What scripts/unmix starts: SparkSubmit, and for a job the {@link Rehearsal} on a core that it
 * leaves idle.
 */
final class Launch {
  private Launch() {}

  /** Takes the arguments of SparkSubmit. */
  public static void main(String[] args) throws ReflectiveOperationException {
    // No option silences the JVM's warning about the vector module, so the launcher filters what
    // the JVM prints. Ours must go past that filter, or it could come late and out of order.
    Field descriptor = FileDescriptor.class.getDeclaredField("fd");
    descriptor.setAccessible(true);
    descriptor.setInt(FileDescriptor.err, Integer.getInteger("unmix.stderr", 2));
    if (Boolean.getBoolean("unmix.rehearse")) {
      Rehearsal.start();
    }
    SparkSubmit.main(args);
  }
}
