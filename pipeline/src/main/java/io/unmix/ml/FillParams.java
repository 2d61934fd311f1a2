package io.unmix.ml;

import io.unmix.internal.screening.Fill;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleArrayParam;

/** What a fit has learned about fill, which a single row cannot show. */
final class FillParams {
  private FillParams() {}

  static BooleanParam zeroIsData(UnmixerModel stage) {
    return new BooleanParam(stage.uid(), "zeroIsData", "whether a row of zeros is a measurement");
  }

  static DoubleArrayParam values(UnmixerModel stage) {
    return new DoubleArrayParam(stage, "fillValues", "further values that mark a gap in a band");
  }

  static void set(UnmixerModel stage, Fill fill) {
    if (fill.zeroIsData()) {
      stage.set(zeroIsData(stage), true);
    }
    if (fill.learned().length > 0) {
      stage.set(values(stage), fill.learned());
    }
  }

  static Fill get(UnmixerModel stage, boolean guessed) {
    return new Fill(
        guessed,
        stage.isSet(zeroIsData(stage)) && (Boolean) stage.getOrDefault(zeroIsData(stage)),
        false,
        stage.isSet(values(stage)) ? stage.getOrDefault(values(stage)) : new double[0]);
  }
}
