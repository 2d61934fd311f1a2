package io.unmix.internal.extraction;

import io.unmix.error.BadInputException;
import io.unmix.internal.endmembers.FgnsrOptions;
import io.unmix.internal.endmembers.Postprocessing;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The settings that only some extractors have. Null stands for the default.
 *
 * @param iterations FGNSR's steps
 * @param noisePercent the residual that FGNSR steers to, or that Brassens tolerates in a pixel
 * @param smoothing the pixels that make one endmember
 * @param trials the random runs of which the one with the least error is kept
 * @param pixelMaterials the most materials that Brassens assumes in a pixel
 */
public record Tuning(
    @Nullable Integer iterations,
    @Nullable Postprocessing postprocessing,
    @Nullable Double noisePercent,
    @Nullable Integer smoothing,
    @Nullable Aggregation aggregation,
    @Nullable Integer trials,
    @Nullable Integer pixelMaterials) {
  public static final Tuning DEFAULT = new Tuning(null, null, null, null, null, null, null);

  private static final int MOST_TRIALS = 1000;

  /** Refuses impossible values. */
  public Tuning {
    requirePositive("--fgnsr-iterations", iterations);
    requirePositive("--smoothing", smoothing);
    requirePositive("--trials", trials);
    requirePositive("--pixel-materials", pixelMaterials);
    if (trials != null && trials > MOST_TRIALS) {
      throw new BadInputException("--trials must be at most " + MOST_TRIALS + ", got " + trials);
    }
    if (noisePercent != null && !(noisePercent >= 0 && noisePercent < 100)) {
      throw new BadInputException(
          "--noise-level must be a percentage below 100, got " + noisePercent);
    }
  }

  private static void requirePositive(String flag, @Nullable Integer value) {
    if (value != null && value < 1) {
      throw new BadInputException(flag + " must be at least 1, got " + value);
    }
  }

  /** Those that are set, by their flags. */
  public Map<String, Object> given() {
    Map<String, Object> given = new TreeMap<>();
    BiConsumer<String, @Nullable Object> put =
        (flag, value) -> given.compute(flag, (key, absent) -> value);
    put.accept("--fgnsr-iterations", iterations);
    put.accept("--postprocess", postprocessing);
    put.accept("--noise-level", noisePercent);
    put.accept("--smoothing", smoothing);
    put.accept("--aggregation", aggregation);
    put.accept("--trials", trials);
    put.accept("--pixel-materials", pixelMaterials);
    return given;
  }

  FgnsrOptions fgnsr() {
    return new FgnsrOptions(
        Objects.requireNonNullElse(iterations, FgnsrOptions.DEFAULT.iterations()),
        Objects.requireNonNullElse(postprocessing, FgnsrOptions.DEFAULT.postprocessing()),
        Objects.requireNonNullElse(noisePercent, 0.0));
  }
}
