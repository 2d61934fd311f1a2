package io.unmix.ml;

import io.unmix.internal.model.Model;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.Settings;
import io.unmix.internal.option.Spelling;
import io.unmix.internal.recipe.RowOptions;
import io.unmix.internal.recipe.RunTask;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;

/** Presents declared options as the parameters of a stage, under the same names. */
final class OptionParams {
  /** Those of the estimator. */
  static final List<Option<?>> FITTING = RowOptions.among(RunTask.OPTIONS);

  /** Those that the model keeps. */
  static final List<Option<?>> SOLVING = RowOptions.among(Model.Kind.LINEAR.options());

  private OptionParams() {}

  /** Parameters are equal if they have one owner and one name, so none needs to be kept. */
  static Param<?> of(String uid, Option<?> option) {
    String name = option.name();
    String doc = option.help(Spelling.NAMES);
    return switch (option.type().kind()) {
      case SWITCH -> new BooleanParam(uid, name, doc);
      case INTEGER -> new IntParam(uid, name, doc);
      case LONG -> new LongParam(uid, name, doc);
      case NUMBER, NUMBERS -> new DoubleParam(uid, name, doc);
      case WORD, TEXT, TEXTS -> new Param<String>(uid, name, doc);
    };
  }

  @SuppressWarnings("unchecked") // The caller knows the option's type.
  static <T> Param<T> typed(String uid, Option<?> option) {
    return (Param<T>) of(uid, option);
  }

  /** The parameters that Spark finds by reflection and those of the options, sorted by name. */
  static Param<?>[] all(String uid, Param<?>[] found, List<Option<?>> options) {
    return Stream.concat(
            Arrays.stream(found), options.stream().<Param<?>>map(option -> of(uid, option)))
        .distinct()
        .sorted(Comparator.comparing(Param::name))
        .toArray(Param<?>[]::new);
  }

  static void setDefaults(Params stage, List<Option<?>> options) {
    for (Option<?> option : options) {
      if (option.fallback().isPresent()) {
        stage.setDefault(typed(stage.uid(), option), option.plainValue(Settings.NONE));
      }
    }
  }

  /** Sets a parameter from a value of any type that reads as one of the option's. */
  static void set(Params stage, List<Option<?>> options, String name, Object value) {
    Settings parsed = Settings.NONE.withNamed(options, name, value);
    for (Option<?> option : options) {
      if (parsed.has(option) && parsed.find(option).isPresent()) {
        stage.set(typed(stage.uid(), option), option.plainValue(parsed));
      } else if (parsed.has(option)) {
        stage.clear(of(stage.uid(), option));
      }
    }
  }

  /** The parameters that are set. */
  static Settings settings(Params stage, List<Option<?>> options) {
    Settings settings = Settings.NONE;
    for (Option<?> option : options) {
      Param<Object> param = typed(stage.uid(), option);
      // A default that was saved with the stage counts, if today's is another.
      if (stage.isSet(param)
          || (stage.hasDefault(param)
              && !stage.getOrDefault(param).equals(option.plainValue(Settings.NONE)))) {
        settings = settings.withText(option, stage.getOrDefault(param).toString());
      }
    }
    return settings;
  }
}
