package io.unmix.internal.math.pixels;

import static org.assertj.core.api.Assertions.assertThat;

import io.unmix.internal.math.linalg.NarrowPlanes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PickedRowsTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 4, 5, 100})
  void theyNeverTravelWiderThanDoubles(int count) throws IOException {
    int bands = 1000;
    StoredValues values =
        new StoredValues(
            NarrowPlanes.floats(bands, count), new double[bands], new double[bands], null, null);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(values.pick(IntStream.range(0, count).toArray()));
    }
    assertThat(bytes.size()).isLessThan(1000 + bands * Math.min(8 * count, 16 + 4 * count));
  }
}
