package io.unmix.internal.model;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import io.unmix.error.BadInputException;
import io.unmix.internal.json.Json;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.migration.ModelMigration;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.Classes;
import io.unmix.internal.stage.abundance.Price;
import io.unmix.internal.stage.abundance.Solver;
import io.unmix.internal.stage.abundance.Weighting;
import io.unmix.internal.stage.transform.TransformOptions;
import io.unmix.internal.text.Words;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The layout of {@code model.json}, both ways. It holds every option, so no default can alter it.
 */
public final class ModelJson {
  /** The limit of an image's bands. */
  public static final int MOST_BANDS = 16_384;

  /** The limit of a library's spectra. */
  public static final int MOST_SPECTRA = 4_096;

  private static final int FORMAT_VERSION = 3;
  private static final ObjectReader STRICT =
      Json.reader()
          .withFeatures(
              DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES,
              DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES,
              DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES,
              DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private ModelJson() {}

  record Stored(
      int formatVersion,
      String kind,
      Bands bands,
      List<String> classes,
      Map<String, @Nullable Object> options,
      @JsonInclude @Nullable StoredPrice price,
      Weighting weighting,
      @JsonInclude @Nullable Learned learned,
      Map<String, String> reading,
      Map<String, String> colours,
      List<Material> materials) {}

  /** Of an image's {@code count} bands, those with these numbers, counted from 1. */
  record Bands(
      int count,
      int[] numbers,
      List<String> names,
      double[] wavelengths,
      double[] fwhm,
      String unit) {
    static Bands of(BandSet bands) {
      Wavelengths used = bands.usedWavelengths();
      return new Bands(
          bands.total(),
          Arrays.stream(bands.used()).map(band -> band + 1).toArray(),
          bands.usedNames(),
          used.centres(),
          used.widths(),
          used.unit());
    }

    BandSet ownedBy(String owner) {
      require(
          count >= 1 && count <= MOST_BANDS,
          "it has " + count + " bands, and the limit is " + MOST_BANDS);
      return BandSet.ofUsed(
          owner,
          count,
          Arrays.stream(numbers).map(number -> number - 1).toArray(),
          new Wavelengths(wavelengths, fwhm, unit),
          names);
    }
  }

  record Material(String name, @JsonProperty("class") String label, double[] spectrum) {}

  record StoredPrice(
      String solver,
      double threshold,
      double errorCap,
      int minMaterials,
      double brightness,
      double[] spreads) {
    static StoredPrice of(Price price) {
      return new StoredPrice(
          price.solver().toString(),
          price.threshold(),
          price.errorCap(),
          price.minMaterials(),
          price.brightness(),
          price.spreads());
    }

    Price price() {
      Solver method = Words.parse(Solver.class, "its solver", solver);
      require(
          method != Solver.AUTO
              && threshold >= 0
              && errorCap >= 0
              && minMaterials >= 1
              && Arrays.stream(spreads).allMatch(spread -> spread >= 0 && Double.isFinite(spread)),
          "its price is out of range");
      return new Price(method, threshold, errorCap, minMaterials, brightness, spreads);
    }
  }

  /** The text of a model. */
  public static String write(Model model) {
    Endmembers endmembers = model.endmembers();
    double[][] spectra = endmembers.spectra();
    List<String> labels = endmembers.classes().labels();
    return Json.tree(
                new Stored(
                    FORMAT_VERSION,
                    Words.of(model.kind()),
                    Bands.of(model.bands()),
                    endmembers.classes().names(),
                    model.options().describe(model.kind().options()),
                    model.price().map(StoredPrice::of).orElse(null),
                    model.weighting(),
                    model.learned().orElse(null),
                    new TreeMap<>(model.reading()),
                    new TreeMap<>(model.colours()),
                    IntStream.range(0, spectra.length)
                        .mapToObj(
                            j ->
                                new Material(
                                    endmembers.names().get(j),
                                    labels.isEmpty() ? "" : labels.get(j),
                                    spectra[j]))
                        .toList()))
            .toPrettyString()
        + "\n";
  }

  /** The JSON of a band set, as a model holds it. */
  public static String write(BandSet bands) {
    return Json.tree(Bands.of(bands)).toString();
  }

  /** Parses a band set from its JSON. */
  public static BandSet readBands(String text, String owner) {
    try {
      return STRICT.forType(Bands.class).<Bands>readValue(text).ownedBy(owner);
    } catch (JacksonException e) {
      throw new BadInputException("the bands of " + owner + " are damaged", e);
    }
  }

  /** The JSON of a weighting, as a model holds it. */
  public static String write(Weighting weighting) {
    return Json.tree(weighting).toString();
  }

  /** Parses a weighting from its JSON, and refuses one for another number of bands. */
  public static Weighting readWeighting(String text, int bands) {
    try {
      return checked(STRICT.forType(Weighting.class).readValue(text), bands);
    } catch (JacksonException e) {
      throw new BadInputException("the model's weighting is damaged", e);
    }
  }

  /** The text of what was learned, as a model holds it. */
  public static String write(Learned learned) {
    return Json.tree(learned).toString();
  }

  /** Reads that text for the model's endmembers. */
  public static Learned readLearned(String text, Endmembers endmembers) {
    try {
      return checked(STRICT.forType(Learned.class).<Learned>readValue(text), endmembers);
    } catch (JacksonException e) {
      throw new BadInputException("what the model has learned is damaged", e);
    }
  }

  private static Learned checked(Learned learned, Endmembers endmembers) {
    int classes = endmembers.summed().size();
    require(
        learned.regression().fits(endmembers.bands(), classes)
            && learned.scores().size() == classes
            && learned.constantScores().size() == classes,
        "its regression does not fit its bands and classes");
    return learned;
  }

  private static Weighting checked(Weighting weighting, int bands) {
    require(
        weighting.directions().length == weighting.factors().length
            && Arrays.stream(weighting.directions())
                .allMatch(
                    direction ->
                        direction.length == bands && Math.abs(Spectra.norm(direction) - 1) < 1e-6)
            && Arrays.stream(weighting.factors()).allMatch(factor -> factor > 0 && factor <= 1),
        "its weighting does not fit its " + bands + " bands");
    return weighting;
  }

  /** Refuses a damaged model, and one of a later version. Messages call it by {@code name}. */
  public static Model read(String text, String name) {
    try {
      JsonNode json = STRICT.readTree(text);
      require(
          json.path("formatVersion").asInt() <= FORMAT_VERSION,
          "a later version of Unmix wrote it. Upgrade to read it");
      require(
          json.path("formatVersion").isInt() && json.has("kind"),
          "it is no " + Model.FILE + " of Unmix");
      json.fieldNames()
          .forEachRemaining(
              field ->
                  require(
                      field.equals("price")
                          || (field.equals("learned") && json.get(field).isNull())
                          || field.equals("options")
                          || !holdsNull(json.get(field)),
                      "its field '" + field + "' lacks a value"));
      require(json.path("options").isObject(), "it has no options");
      ModelMigration.model(json);
      return model(STRICT.treeToValue(json, Stored.class), name);
    } catch (JacksonException e) {
      throw new BadInputException(
          name + " is damaged: " + e.getOriginalMessage().lines().findFirst().orElse(""), e);
    } catch (BadInputException e) {
      throw new BadInputException(name + " cannot be used: " + e.getMessage(), e);
    }
  }

  private static boolean holdsNull(JsonNode json) {
    return json.isNull() || Streams.of(json.elements()).anyMatch(ModelJson::holdsNull);
  }

  private static Model model(Stored stored, String name) {
    Model.Kind kind = Words.parse(Model.Kind.class, "its kind", stored.kind);
    BandSet bands = stored.bands.ownedBy(name);
    // MESMA adds its shade to the library.
    require(
        stored.materials.size() <= MOST_SPECTRA + (kind == Model.Kind.MESMA ? 1 : 0)
            && stored.classes.size() <= MOST_SPECTRA,
        "it is past the limit of " + MOST_SPECTRA + " materials");
    double[][] spectra = stored.materials.stream().map(Material::spectrum).toArray(double[][]::new);
    require(
        spectra.length > 0
            && Arrays.stream(spectra)
                .allMatch(
                    spectrum ->
                        spectrum.length == bands.used().length && PixelBlock.isValid(spectrum)),
        "each material needs a finite value in each of the " + bands.used().length + " bands");
    List<String> labels = stored.materials.stream().map(Material::label).toList();
    boolean grouped = kind == Model.Kind.MESMA || !stored.classes.isEmpty();
    // MESMA's shade has no class.
    require(
        labels.stream()
            .allMatch(
                label ->
                    stored.classes.contains(label)
                        || (label.isEmpty() && (!grouped || kind == Model.Kind.MESMA))),
        "a material's class is not among its classes");
    Settings options = Settings.NONE.withAll(kind.options(), stored.options);
    TransformOptions.GROUP.check(options);
    Endmembers endmembers =
        Endmembers.of(stored.materials.stream().map(Material::name).toList(), spectra)
            .with(grouped ? Classes.ordered(labels, stored.classes) : Classes.NONE);
    require(
        (kind == Model.Kind.LEARNED) == (stored.learned != null),
        "its kind does not agree with its field 'learned'");
    return new Model(
        endmembers,
        bands,
        kind,
        options,
        Optional.ofNullable(stored.price).map(StoredPrice::price),
        checked(stored.weighting, bands.used().length),
        Optional.ofNullable(stored.learned).map(learned -> checked(learned, endmembers)),
        stored.reading,
        stored.colours);
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new BadInputException(otherwise);
    }
  }
}
