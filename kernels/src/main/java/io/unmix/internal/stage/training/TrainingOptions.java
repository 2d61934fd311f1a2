package io.unmix.internal.stage.training;

import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionGroup;
import io.unmix.internal.option.ValueType;

/** The options that name known fractions, as {@code evaluate} has them for its reference. */
public final class TrainingOptions {
  public static final OptionGroup GROUP = new OptionGroup("Known fractions");

  public static final Option<String> TRAINING =
      GROUP
          .option("training", "FILE", ValueType.TEXT)
          .everyday()
          .help(
              "Learn the map from known fractions: plots, polygons of classes, or an image of fractions or classes. A batch gets one model.");

  public static final Option<Integer> WITHIN =
      GROUP
          .option("within", "DAYS", ValueType.INTEGER)
          .byDefault(30)
          .mustBe("0 or more", days -> days >= 0)
          .help(
              "Pair a plot that has a date only with the images of at most so many days from it.");

  public static final Option<String> NAMES =
      GROUP
          .option("referenceNames", "LIST", ValueType.TEXT)
          .expert()
          .help(
              "The classes of %s: its fields of fractions, or names for its bands or for its values from 1.",
              TRAINING);

  public static final Option<Double> MIN_COVER =
      GROUP
          .option("minCover", "F", ValueType.NUMBER)
          .byDefault(0.98)
          .mustBe("above 0 and at most 1", share -> share > 0 && share <= 1)
          .expert()
          .help("Learn only from pixels of which %s accounts for this share.", TRAINING);

  private TrainingOptions() {}
}
