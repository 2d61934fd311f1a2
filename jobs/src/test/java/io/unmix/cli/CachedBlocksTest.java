package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.spark.Passes;
import io.unmix.internal.stage.progress.Progress;
import io.unmix.internal.stage.progress.Stages;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("system")
class CachedBlocksTest {
  private static final AtomicInteger COMPUTED = new AtomicInteger();

  @ParameterizedTest
  @EnumSource(Blocks.Place.class)
  void stepsBeforeACacheRunOnceAndAllKeepTheirOrder(Blocks.Place place) {
    COMPUTED.set(0);
    try (Passes passes = new Passes(Sql.context(), new Stages(Progress.SILENT))) {
      Blocks<Integer> numbers = passes.blocks(passes.tasks(IntStream.range(0, 9))).map(n -> n + 1);
      Blocks<Integer> kept =
          numbers
              .map(
                  n -> {
                    COMPUTED.incrementAndGet();
                    return 10 * n;
                  })
              .keep("Tens", place);
      for (int pass = 0; pass < 2; pass++) {
        List<Integer> all =
            numbers
                .map(n -> -n)
                .zip(kept.map(n -> n + 5), Integer::sum)
                .<List<Integer>>aggregate(
                    part -> new ArrayList<>(Streams.of(part).toList()), Streams::append);
        assertThat(all).isEqualTo(IntStream.rangeClosed(1, 9).mapToObj(n -> 9 * n + 5).toList());
      }
      assertThat(COMPUTED).hasValue(9);
    }
  }
}
