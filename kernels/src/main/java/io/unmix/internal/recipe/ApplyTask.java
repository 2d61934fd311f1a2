package io.unmix.internal.recipe;

import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.model.Model;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionSet;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.AbundanceOptions;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import io.unmix.internal.stage.known.LibraryOptions;
import java.util.ArrayList;
import java.util.List;

/** Maps other pixels with a model: the task that made it, with its materials taken from it. */
public final class ApplyTask {
  /** Those that replace or add to the model's own. */
  public static final List<Option<?>> OPTIONS =
      OptionSet.all(
          AbundanceOptions.GROUP,
          AbundanceOptions.SPATIAL_GROUP,
          LibraryOptions.SCALE,
          LibraryOptions.ADAPT,
          ExtractionOptions.NO_SCREEN,
          CommonOptions.GROUP);

  /** One of these replaces all of the model's, which were chosen to go together. */
  private static final List<Option<?>> LIMITS =
      List.of(
          AbundanceOptions.DENSE,
          AbundanceOptions.SPARSE,
          AbundanceOptions.MAX_MATERIALS,
          AbundanceOptions.AVG_MATERIALS,
          AbundanceOptions.MAX_ERROR,
          AbundanceOptions.PENALTY,
          AbundanceOptions.SOLVER);

  private static final List<Option<?>> CONSTRAINTS =
      List.of(AbundanceOptions.SUM_TO_ONE, AbundanceOptions.COVER);

  private static final List<Option<?>> OF_THE_SOLVER =
      List.of(
          AbundanceOptions.NODE_LIMIT,
          AbundanceOptions.SOLVER_TOLERANCE,
          AbundanceOptions.SOLVER_ITERATIONS);

  private ApplyTask() {}

  /** Refuses given options that the model's kind has no use for. */
  public static Task of(Model model, Settings given) {
    given.refuseIf(
        given.get(LibraryOptions.SCALE).size() > 1, "a model takes one %s", LibraryOptions.SCALE);
    for (Option<?> option :
        OptionSet.all(
            AbundanceOptions.GROUP,
            AbundanceOptions.SPATIAL_GROUP,
            LibraryOptions.ADAPT,
            CommonOptions.GROUP)) {
      given.refuseIf(
          model.kind() != Model.Kind.LINEAR
              && given.has(option)
              && !model.kind().options().contains(option),
          "%s does not apply to a model of %s",
          option,
          model.kind().subject());
    }
    given.refuseIf(
        model.learned().isPresent() && given.has(LibraryOptions.SCALE),
        "%s does not apply to a model of %s. --scale brings the image to its scale",
        LibraryOptions.SCALE,
        model.kind().subject());
    boolean relimited =
        LIMITS.stream().anyMatch(given::has)
            || (given.get(AbundanceOptions.COVER)
                && model.options().has(AbundanceOptions.MAX_ERROR));
    List<Option<?>> kept = new ArrayList<>(model.kind().options());
    kept.removeIf(given::has);
    kept.removeAll(CONSTRAINTS.stream().anyMatch(given::has) ? CONSTRAINTS : List.of());
    kept.removeAll(relimited ? Streams.joined(LIMITS, OF_THE_SOLVER) : List.of());
    Settings settings = given.overlaidBy(model.options(), kept);
    MaterialSource source = new ModelMaterials(model, settings, relimited);
    return switch (model.kind()) {
      case LINEAR -> new RunTask(new AbundanceOptions(settings), source);
      case MESMA -> new MesmaTask(settings, source);
      case DETECTOR -> new DetectTask(settings, source);
      case LEARNED -> new LearnedTask(model, settings, source);
    };
  }
}
