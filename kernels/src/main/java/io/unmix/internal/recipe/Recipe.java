package io.unmix.internal.recipe;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.model.Model;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionGroup;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.AbundanceOptions;
import io.unmix.internal.stage.abundance.Layer;
import io.unmix.internal.stage.abundance.MesmaOptions;
import io.unmix.internal.stage.factorization.NmfOptions;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.transform.Reflectance;
import io.unmix.internal.stage.transform.TransformOptions;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The way from pixels to a model: where the materials come from, and how they are fitted. */
public final class Recipe {
  private final MaterialSource source;
  private final FitKind kind;
  private final Settings settings;
  private final Map<Option<List<String>>, GivenSpectra> named;

  /** A recipe for one image, with all done that needs no pixels. */
  public static final class Prepared {
    private final MaterialSource source;
    private final MaterialSource.Prepared materials;
    private final FitKind kind;

    private final Settings settings;

    private Prepared(
        MaterialSource source, MaterialSource.Prepared materials, FitKind kind, Settings settings) {
      this.source = source;
      this.settings = settings;
      this.materials = materials;
      this.kind = kind;
    }

    /** The image's bands that the materials cover. */
    public int[] bands() {
      return materials.bands();
    }

    /** Runs all stages but the final pass, on pixels that have at most those bands. */
    public Fit fit(Survey survey, Host host) {
      Reflectance.neededBy(settings).ifPresent(method -> Reflectance.require(method, survey));
      Materials found = materials.stage().resolve(survey, host);
      if (!found.origins().isEmpty()) {
        Scaling.requireReflectance(found.endmembers(), settings);
      }
      Survey used =
          Defective.leftOut(
              survey.on(found.reports().withoutNoise(survey.bands())),
              found,
              kind,
              settings,
              host.stages());
      if (settings.changes(TransformOptions.TRANSFORM)) {
        host.stages().notice(Notice.note("transformed-units", units(found)));
        found = underTransform(found, used, host.stages());
      }
      return kind.fit(used, found, host);
    }

    private Materials underTransform(Materials found, Survey survey, Stages stages) {
      // Targets and the start of a factorization need not explain the pixels.
      if (kind instanceof Detect || kind instanceof Factorize) {
        return found;
      }
      if (source instanceof KnownMaterials) {
        TransformedSpectra.requireMeasured(found.endmembers().spectra(), survey, settings);
      }
      return TransformOptions.chosen(settings, TransformOptions.Name.CONTINUUM)
              && !(source instanceof ChosenMaterials)
          ? FeaturelessGround.settle(
              found, source instanceof ModelMaterials, survey, settings, stages)
          : found;
    }

    private String units(Materials found) {
      TransformOptions.Name name = settings.get(TransformOptions.TRANSFORM);
      return "Pixels and spectra are compared in "
          + name.units()
          + ", and so are any error and residual. The spectra are saved in the image's units"
          + (name == TransformOptions.Name.CONTINUUM
                  && (found.origins().isEmpty() || found.fixed() > 0)
              ? ", those that were found without their continuum."
              : ".");
    }
  }

  private Recipe(
      MaterialSource source,
      FitKind kind,
      Settings settings,
      Map<Option<List<String>>, GivenSpectra> named) {
    TransformOptions.GROUP.check(settings);
    this.settings = settings;
    this.named = named;
    this.source = source;
    this.kind = kind;
  }

  /**
   * Refuses settings that contradict each other.
   *
   * @param spectra gives those that an option names
   */
  public static Recipe of(
      Task task, Settings settings, Function<Option<List<String>>, GivenSpectra> spectra) {
    FitKind kind =
        switch (task) {
          case RUN -> new Unmix(new AbundanceOptions(settings));
          case EXTRACT -> new EndmembersOnly(settings);
          case DETECT -> new Detect(settings);
          case NMF -> factorization(new NmfOptions(settings));
          case MESMA -> new FitModels(new MesmaOptions(settings));
        };
    Map<Option<List<String>>, GivenSpectra> named = new LinkedHashMap<>();
    return new Recipe(
        MaterialSources.of(
            task,
            settings,
            option ->
                TransformedSpectra.measured(named.computeIfAbsent(option, spectra), settings)),
        kind,
        settings,
        named);
  }

  /** Maps with a model. The options that are given replace its own. */
  public static Recipe applying(Model model, Settings given) {
    ModelMaterials source = new ModelMaterials(model, given);
    Settings settings = source.settings();
    return new Recipe(
        source,
        switch (model.kind()) {
          case LINEAR -> new Unmix(new AbundanceOptions(settings));
          case MESMA -> new FitModels(new MesmaOptions(settings));
          case DETECTOR -> new Detect(settings);
        },
        settings,
        Map.of());
  }

  private static FitKind factorization(NmfOptions nmf) {
    Settings given = nmf.settings();
    if (nmf.encloses()) {
      return new UnmixMinVolume(nmf, new Unmix(new AbundanceOptions(given)));
    }
    for (Option<?> option :
        OptionGroup.all(AbundanceOptions.GROUP, AbundanceOptions.SPATIAL_GROUP)) {
      given.refuseIf(
          given.has(option),
          "%s is for %s min-volume; the other methods fit their own abundances",
          option,
          NmfOptions.METHOD);
    }
    return new Factorize(nmf);
  }

  /** Refuses bands that any given spectra cannot be matched with. */
  public Prepared prepare(BandSet bands, Consumer<Notice> notices) {
    return new Prepared(source, source.prepare(bands, notices), kind, settings);
  }

  /** The search for endmembers among the pixels, if it has one. */
  public Optional<FoundMaterials> search() {
    return source instanceof FoundMaterials found ? Optional.of(found) : Optional.empty();
  }

  /** The spectra that it was given, if any. */
  public Optional<GivenSpectra> given() {
    return source
        .spectra()
        .map(taken -> taken instanceof TransformedSpectra stated ? stated.given() : taken);
  }

  /** All spectra that its options name, by option, in the order in which they were read. */
  public Map<Option<List<String>>, GivenSpectra> named() {
    return Collections.unmodifiableMap(named);
  }

  /** The maps that it makes. */
  public List<Layer> layers() {
    return kind.layers();
  }

  /** The options that decide it, by name, with their values. */
  public Map<String, @Nullable Object> options() {
    Map<String, @Nullable Object> all = source.options();
    all.putAll(kind.options());
    all.putAll(settings.describe(TransformOptions.GROUP.options()));
    return all;
  }
}
