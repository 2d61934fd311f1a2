package io.unmix.internal.recipe;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionSet;
import io.unmix.internal.option.Settings;
import io.unmix.internal.option.ValueType;
import io.unmix.internal.stage.abundance.Layer;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.transform.TransformOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What is asked of an image, under settings that agree with each other. A subclass lists the
 * options that it offers, refuses contradictions in its constructor, and shows its stages in {@link
 * #fit}.
 *
 * <p>A front end makes a task once. For each image it calls {@link #align} before it reads any
 * pixel, then {@link #fit}, and then runs the final pass that the {@link Fit} holds.
 */
public abstract class Task {
  /** These apply only where the source of the materials reads them. */
  private static final List<Option<?>> OF_MATERIALS =
      OptionSet.all(LibraryOptions.GROUP, () -> LibraryOptions.FINDING);

  final Settings settings;
  final MaterialSource source;
  private final List<Option<?>> applying = new ArrayList<>();

  /** Sorts the offered options into those that apply and those that must not be given. */
  Task(List<Option<?>> offered, Settings settings, MaterialSource source) {
    this.settings = settings;
    this.source = source;
    for (Option<?> option : offered) {
      boolean off = option.type().kind() == ValueType.Kind.SWITCH && !settings.changes(option);
      if (!OF_MATERIALS.contains(option) || source.options().contains(option)) {
        applying.add(option);
      } else if (settings.has(option) && !off) {
        throw source.refusal(option, offered);
      }
    }
    LibraryOptions.GROUP.check(settings);
    TransformOptions.GROUP.check(settings);
  }

  /** The maps that it makes, of which the first has the format that the user chose. */
  public abstract List<Layer> layers();

  /** Runs all stages but the final pass. */
  public abstract Fit fit(TaskInput input);

  /**
   * Brings the spectra that the options name to an image's bands, or refuses the image.
   *
   * @param spectra by the option that names them
   */
  public KnownSpectra align(
      Map<Option<?>, GivenSpectra> spectra, BandSet bands, Consumer<Notice> notices) {
    return source.align(spectra, bands, notices);
  }

  /** The settings, with the choices filled in that follow from the given ones. */
  public final Settings settings() {
    return settings.overlaidBy(source.settings(), source.options());
  }

  /** The options that apply, by name, with their values: for the summary and the fingerprint. */
  public final Map<String, @Nullable Object> options() {
    return settings().describe(applying);
  }

  /** Its search for endmembers, if it has one whose outcome a checkpoint or a batch can keep. */
  public final Optional<FoundMaterials> search() {
    return source instanceof FoundMaterials found ? Optional.of(found) : Optional.empty();
  }

  /** Whether a pixel that its final pass fits badly is one that the endmembers cannot fit. */
  public boolean showsMisfits() {
    return false;
  }

  /** The first stage of every task: finds, takes or chooses the materials. */
  final Materials materials(TaskInput input) {
    TransformedSpectra.requireReflectance(input.survey(), settings);
    Materials materials = source.resolve(input);
    if (!materials.origins().isEmpty()) {
      Scaling.requireReflectance(materials.endmembers(), settings);
    }
    return materials;
  }

  /** Materials that are to explain the pixels, as a transform needs them. */
  final Materials underTransform(Materials materials, Survey survey, Stages stages) {
    TransformedSpectra.noticeUnits(materials, settings, stages);
    return settings.changes(TransformOptions.TRANSFORM)
        ? source.underTransform(materials, survey, stages)
        : materials;
  }
}
