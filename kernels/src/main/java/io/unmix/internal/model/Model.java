package io.unmix.internal.model;

import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionSet;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.AbundanceOptions;
import io.unmix.internal.stage.abundance.MesmaOptions;
import io.unmix.internal.stage.abundance.Price;
import io.unmix.internal.stage.abundance.Weighting;
import io.unmix.internal.stage.transform.Transform;
import io.unmix.internal.stage.transform.TransformOptions;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * All that is needed to map further pixels as some were mapped.
 *
 * @param endmembers on the used bands, as they were measured: before any transform
 * @param options those of its {@link Kind}
 * @param price if a solver has run
 * @param weighting what the solver makes of the variation within materials
 * @param learned for a model of that kind
 * @param reading how the image's file was read where it did not say: by name, the text of a value
 * @param colours by the name of a map, as in #2e7d32, where the library gave one
 */
public record Model(
    Endmembers endmembers,
    BandSet bands,
    Kind kind,
    Settings options,
    Optional<Price> price,
    Weighting weighting,
    Optional<Learned> learned,
    Map<String, String> reading,
    Map<String, String> colours) {
  public static final String FILE = "model.json";

  /** How a pixel is fitted. */
  public enum Kind {
    LINEAR,
    MESMA,
    DETECTOR,
    LEARNED;

    /** What a message says that such a model is one of. */
    public String subject() {
      return switch (this) {
        case LINEAR -> "endmembers";
        case MESMA -> "MESMA";
        case DETECTOR -> "targets";
        case LEARNED -> "learned fractions";
      };
    }

    /** The options that decide it. */
    public List<Option<?>> options() {
      return switch (this) {
        case LINEAR ->
            OptionSet.all(
                AbundanceOptions.GROUP,
                AbundanceOptions.SPATIAL_GROUP,
                CommonOptions.GROUP,
                TransformOptions.GROUP);
        case MESMA ->
            OptionSet.all(MesmaOptions.GROUP, MesmaOptions.SHADING, TransformOptions.GROUP);
        case DETECTOR -> OptionSet.all(CommonOptions.GROUP, TransformOptions.GROUP);
        case LEARNED -> OptionSet.all(AbundanceOptions.UNCERTAINTY, CommonOptions.GROUP);
      };
    }
  }

  /** Keeps only the options of its kind. */
  public Model {
    options = Settings.NONE.overlaidBy(options, kind.options());
  }

  /** One that no solver has run for. */
  public Model(Endmembers endmembers, BandSet bands, Kind kind, Settings options) {
    this(
        endmembers,
        bands,
        kind,
        options,
        Optional.empty(),
        Weighting.NONE,
        Optional.empty(),
        Map.of(),
        Map.of());
  }

  /** A copy with the price of a material that a fit has learned. */
  public Model with(Price found) {
    return new Model(
        endmembers, bands, kind, options, Optional.of(found), weighting, learned, reading, colours);
  }

  /** This model under weights. */
  public Model with(Weighting weights) {
    return new Model(endmembers, bands, kind, options, price, weights, learned, reading, colours);
  }

  /** This model with what it has learned from known fractions. */
  public Model with(Learned map) {
    return new Model(
        endmembers, bands, kind, options, price, weighting, Optional.of(map), reading, colours);
  }

  /** This model under the name that messages are to use. */
  public Model named(String name) {
    return new Model(
        endmembers,
        bands.ownedBy(name),
        kind,
        options,
        price,
        weighting,
        learned,
        reading,
        colours);
  }

  /** What its pixels and spectra pass through. */
  public Transform transform() {
    return Transform.of(options, bands);
  }

  /** A copy that records how its image was read: number type, scale, offset and no-data. */
  public Model readAs(Map<String, String> how) {
    return new Model(endmembers, bands, kind, options, price, weighting, learned, how, colours);
  }

  /** This model with those of some colours that are for its maps. */
  public Model coloured(Map<String, String> given) {
    Map<String, String> own = new TreeMap<>(given);
    own.keySet().retainAll(endmembers.mapped().names());
    return new Model(endmembers, bands, kind, options, price, weighting, learned, reading, own);
  }

  /** The spectra on some bands of its own image; zero in those that it has left out. */
  public double[][] spectraOn(int[] some) {
    int[] places = bands.placesOf(some);
    return Arrays.stream(endmembers.spectra())
        .map(
            spectrum ->
                Arrays.stream(places)
                    .mapToDouble(place -> place < 0 ? 0 : spectrum[place])
                    .toArray())
        .toArray(double[][]::new);
  }
}
