package io.unmix.arrays;

import io.unmix.error.BadInputException;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.model.Model;
import io.unmix.internal.model.ModelJson;
import io.unmix.internal.option.Settings;
import io.unmix.internal.recipe.ApplyTask;
import io.unmix.internal.recipe.RowOptions;
import io.unmix.internal.stage.screening.Fill;
import io.unmix.internal.stage.screening.RowPixels;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.io.Writer;

/** What a fit has learned, as a result's {@code model.json} holds it. It never changes. */
public final class UnmixingModel {
  private final Model model;

  UnmixingModel(Model model) {
    this.model = model;
  }

  /** Reads the text of a {@code model.json}. The reader stays open. */
  public static UnmixingModel read(Reader json) throws IOException {
    StringWriter text = new StringWriter();
    json.transferTo(text);
    return new UnmixingModel(ModelJson.read(text.toString(), "the model"));
  }

  /** Writes that text. The writer stays open. */
  public void write(Writer json) throws IOException {
    json.write(ModelJson.write(model));
  }

  /** Maps pixels that have the model's bands, or all bands of the image that it was learned on. */
  public Unmixing apply(double[][] pixels) {
    return apply(pixels, new double[0]);
  }

  /** Maps pixels with these wavelengths in nm or µm, to which the spectra are resampled. */
  public Unmixing apply(double[][] pixels, double[] wavelengths) {
    if (model.kind() == Model.Kind.DETECTOR) {
      throw new BadInputException(
          "the model is one of targets, which have scores and no abundances. Use ArrayUnmixer.detect");
    }
    // A file's no-data value is one of its stored numbers, which the reading then describes too.
    String noData = model.reading().size() == 1 ? model.reading().get(Fill.NODATA.name()) : null;
    return new Unmixing(
        ApplyTask.of(model.named("the model"), Settings.NONE),
        new RowOptions(Settings.NONE),
        RowPixels.of(
            Checks.rectangular(pixels, "pixels"),
            Wavelengths.of(wavelengths),
            noData == null ? Settings.NONE : Settings.NONE.withText(Fill.NODATA, noData)));
  }
}
