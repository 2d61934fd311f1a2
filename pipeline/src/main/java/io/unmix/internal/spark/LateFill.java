package io.unmix.internal.spark;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.array.DescribedRaster;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.Gaps;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Scene;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * A pass has shown that the image has an undeclared fill value, which earlier work took for a
 * measurement in some bands.
 */
public final class LateFill extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final double value;

  private LateFill(Scene scene, double value) {
    super(
        Text.number(value)
            + " fills whole pixels of "
            + scene.info().file().name()
            + ", which does not declare it, so it counts as missing in every band. --nodata names the one value that is missing, or NaN for none.");
    this.value = value;
  }

  static void check(Scene scene, List<Gaps> gaps) {
    Gaps.fillInSomeBands(gaps)
        .ifPresent(
            value -> {
              throw new LateFill(scene, value);
            });
  }

  /** The scene with that value missing, after telling the user. */
  public Scene marking(Scene scene, Consumer<Notice> notices) {
    notices.accept(Notice.note("fill", Objects.requireNonNull(getMessage())));
    ImageInfo info = scene.info();
    Calibration marked = info.calibration().withAlsoMissing(info.type(), value);
    return new Scene(
        new DescribedRaster(info.with(marked), scene.raster()),
        scene.bands(),
        marked.noData(),
        scene.mask(),
        scene.choices());
  }
}
