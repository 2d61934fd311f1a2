package io.unmix.internal.job;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.model.Model;
import io.unmix.internal.model.ModelJson;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionGroup;
import io.unmix.internal.option.Settings;
import io.unmix.internal.option.ValueType;
import io.unmix.internal.recipe.GivenSpectra;
import io.unmix.internal.recipe.Recipe;
import io.unmix.internal.recipe.Task;
import io.unmix.internal.report.Report;
import io.unmix.internal.result.DetectionTable;
import io.unmix.internal.result.MapFormat;
import io.unmix.internal.result.Maps;
import io.unmix.internal.result.StoredResult;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.stage.abundance.AbundanceOptions;
import io.unmix.internal.stage.abundance.Layer;
import io.unmix.internal.stage.abundance.MesmaOptions;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import io.unmix.internal.stage.factorization.NmfOptions;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.transform.TransformOptions;
import io.unmix.internal.storage.Storage;
import io.unmix.internal.zones.Areas;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Everything that decides a job's result, apart from the image. */
public final class JobOptions {
  static final OptionGroup MAPS = new OptionGroup("Maps");
  static final Option<MapFormat> FORMAT =
      MAPS.word("format", MapFormat.ENVI)
          .everyday()
          .help("The format of the abundances: %s.", ValueType.words(MapFormat.class).expected());

  static final Option<Boolean> ORTHORECTIFY =
      MAPS.toggle("orthorectify")
          .help("Place the maps through the product's own lookup table (EMIT's GLT).");

  /** For the commands that find no endmembers. */
  static final OptionGroup SCREENING =
      new OptionGroup("Defects").sharing(ExtractionOptions.NO_SCREEN);

  /** The options that give endmembers. */
  public static final List<Option<?>> KNOWING = LibraryOptions.KNOWN.options();

  /** The options that name other spectra, to choose from or to name endmembers after. */
  public static final List<Option<?>> CONSULTING =
      List.of(
          LibraryOptions.LIBRARY,
          LibraryOptions.IDENTIFY,
          LibraryOptions.FIXED,
          LibraryOptions.TARGETS);

  /** The options that say how to read spectra of either kind. */
  public static final List<Option<?>> READING = LibraryOptions.OF_GIVEN;

  private final Command command;
  final Settings settings;
  final SceneOptions scene;
  final Recipe recipe;
  final Places places;
  final Optional<CalibrationTable> calibration;

  /** Those of reading the spectra, which hold for every image. */
  final List<Notice> notices;

  /** The model that is applied, if one is. */
  final Optional<StoredModel> applied;

  private @Nullable String methodFingerprint;

  /** The commands that turn images into result directories. */
  public enum Command {
    RUN,
    EXTRACT,
    NMF,
    MESMA,
    DETECT,
    APPLY;

    private List<OptionGroup> ownGroups() {
      return switch (this) {
        case APPLY ->
            List.of(
                AbundanceOptions.GROUP,
                AbundanceOptions.SPATIAL_GROUP,
                CalibrationTable.GROUP,
                LibraryOptions.SCALING,
                LibraryOptions.ADAPTING,
                SCREENING);
        case DETECT ->
            List.of(
                LibraryOptions.SEEKING,
                LibraryOptions.GROUPING,
                LibraryOptions.SCALING,
                LibraryOptions.READING);
        case MESMA ->
            List.of(
                LibraryOptions.CANDIDATES,
                LibraryOptions.GROUPING,
                MesmaOptions.GROUP,
                MesmaOptions.SHADING,
                SCREENING,
                LibraryOptions.SCALING,
                LibraryOptions.READING);
        case RUN ->
            List.of(
                LibraryOptions.KNOWN,
                LibraryOptions.FIXING,
                LibraryOptions.ADAPTING,
                LibraryOptions.CANDIDATES,
                LibraryOptions.GROUPING,
                LibraryOptions.SCALING,
                LibraryOptions.READING,
                LibraryOptions.NAMING,
                ExtractionOptions.GROUP,
                AbundanceOptions.GROUP,
                AbundanceOptions.SPATIAL_GROUP,
                CalibrationTable.GROUP);
        case EXTRACT ->
            List.of(
                ExtractionOptions.GROUP,
                LibraryOptions.FIXING,
                LibraryOptions.CANDIDATES,
                LibraryOptions.SCALING,
                LibraryOptions.READING,
                LibraryOptions.NAMING);
        case NMF ->
            List.of(
                NmfOptions.GROUP,
                LibraryOptions.KNOWN,
                LibraryOptions.FIXING,
                LibraryOptions.SCALING,
                LibraryOptions.READING,
                ExtractionOptions.GROUP,
                AbundanceOptions.GROUP,
                AbundanceOptions.SPATIAL_GROUP);
      };
    }

    /** The options that it takes. */
    public List<OptionGroup> groups() {
      List<OptionGroup> own = ownGroups();
      List<OptionGroup> groups = new ArrayList<>(own);
      groups.addAll(this == APPLY ? List.of() : List.of(TransformOptions.GROUP));
      groups.addAll(
          this == EXTRACT
              ? List.of()
              : this == DETECT ? List.of(MAPS) : List.of(MAPS, Places.SUMMING));
      groups.addAll(List.of(InputOptions.GROUP, Places.LIMITING));
      groups.addAll(
          own.contains(ExtractionOptions.GROUP) ? List.of(ExtractionOptions.BATCH) : List.of());
      groups.addAll(this == MESMA ? List.of() : List.of(CommonOptions.GROUP));
      return groups;
    }
  }

  /** Checks a command's settings, and reads the library if they name one. */
  public JobOptions(Command command, Settings given, Storage storage, Consumer<Notice> notices) {
    this(
        command,
        given,
        storage,
        Optional.empty(),
        heard ->
            Recipe.of(
                Task.valueOf(command.name()),
                given,
                option -> Training.read(option, given, storage, heard.andThen(notices))));
    given.refuseIf(
        given.has(NmfOptions.ROUGHNESS) && !given.changes(NmfOptions.SMOOTHNESS),
        "%s needs a %s above 0",
        NmfOptions.ROUGHNESS,
        NmfOptions.SMOOTHNESS);
  }

  /** Checks the settings under which a model is applied. */
  public JobOptions(StoredModel stored, Settings given, Storage storage) {
    this(
        Command.APPLY,
        given,
        storage,
        Optional.of(stored),
        heard -> Recipe.applying(stored.model(), given));
    given.refuseIf(
        given.has(Places.ZONES) && !mapsAbundances(),
        "%s does not apply to a model of targets",
        Places.ZONES);
    given.refuseIf(
        calibration.isPresent() && stored.model().kind() != Model.Kind.LINEAR,
        "%s is for a model of run, extract or nmf",
        CalibrationTable.CALIBRATION);
  }

  private JobOptions(
      Command command,
      Settings given,
      Storage storage,
      Optional<StoredModel> applied,
      Function<Consumer<Notice>, Recipe> recipe) {
    this.command = command;
    this.applied = applied;
    settings = InputOptions.absolute(given, storage);
    scene = InputOptions.scene(given, storage);
    List<Notice> heard = new ArrayList<>();
    this.recipe = recipe.apply(heard::add);
    places = Places.read(given, storage, heard::add);
    calibration = CalibrationTable.read(given, storage);
    notices = List.copyOf(heard);
  }

  /** Whether the images of the command line are the bands of one. */
  public boolean stacks() {
    return scene.stack();
  }

  /** The recipe for one image, with any spectra that are to be taken from it. */
  Recipe recipeFor(Scene image, Consumer<Notice> heard) throws IOException {
    if (recipe.given().orElse(null) instanceof Training training) {
      GivenSpectra taken = training.from(image, heard);
      return Recipe.of(
          Task.valueOf(command.name()),
          settings,
          option -> recipe.named().get(option) instanceof GivenLibrary other ? other : taken);
    }
    return recipe;
  }

  /** Whether the result keeps its spectra as a library with classes. */
  boolean savesTraining() {
    return recipe.given().orElse(null) instanceof Training
        && settings.has(LibraryOptions.CLASSES)
        && !recipe.layers().contains(Layer.SCORES);
  }

  /** Whether the result has abundances, and so areas. */
  boolean mapsAbundances() {
    return recipe.layers().contains(Layer.ABUNDANCES);
  }

  /** The format of the first map, if there is one. */
  Optional<MapFormat> maps() {
    return recipe.layers().isEmpty() ? Optional.empty() : Optional.of(settings.get(FORMAT));
  }

  /** A number of bands that settles an image's ambiguous axes, or 0. */
  int expectedBands() {
    return applied
        .map(stored -> stored.model().bands().total())
        .or(
            () ->
                recipe
                    .given()
                    .filter(spectra -> recipe.search().isEmpty())
                    .map(GivenSpectra::bands))
        .orElse(0);
  }

  /** What the spectra that were given hold, as text for the fingerprint. */
  List<String> contents() {
    return Streams.joined(
        applied
            .map(stored -> List.of(ModelJson.write(stored.model())))
            .orElseGet(
                () ->
                    recipe.named().values().stream()
                        .flatMap(spectra -> spectra.contents().stream())
                        .toList()),
        Streams.joined(
            places.contents(), calibration.map(CalibrationTable::contents).stream().toList()));
  }

  /** The files of the result. */
  public List<String> files() {
    List<String> files = new ArrayList<>(Maps.files(settings.get(FORMAT), recipe.layers()));
    maps().ifPresent(format -> files.add(mapsAbundances() ? Areas.FILE : DetectionTable.FILE));
    if (savesTraining()) {
      files.add(Training.FILE);
    }
    return Streams.joined(
        files, List.of(StoredResult.ENDMEMBERS, Model.FILE, Report.FILE, StoredResult.SUMMARY));
  }

  /**
   * The options that make results comparable. How a file is read may differ between sensors, and
   * the files that options name count by their {@link #contents}.
   */
  Map<String, Object> method() {
    Map<String, Object> method = new TreeMap<>();
    describe()
        .forEach(
            (name, value) -> {
              if (value != null && !value.toString().contains("/")) {
                method.put(name, value);
              }
            });
    InputOptions.GROUP.options().forEach(option -> method.remove(option.name()));
    return method;
  }

  /** The hash of the method. It covers whole libraries, so it is computed once for all images. */
  synchronized String methodFingerprint() {
    if (methodFingerprint == null) {
      methodFingerprint = Fingerprint.ofMethod(this);
    }
    return methodFingerprint;
  }

  /** The options that apply to this job, by name, with their values. */
  public Map<String, @Nullable Object> describe() {
    Map<String, @Nullable Object> all = settings.describe(InputOptions.GROUP.options());
    applied.ifPresent(stored -> all.put("model", stored.source().toString()));
    all.putAll(places.options());
    calibration.ifPresent(
        table -> all.put(CalibrationTable.CALIBRATION.name(), table.file().toString()));
    all.putAll(recipe.options());
    maps().ifPresent(format -> all.putAll(settings.describe(MAPS.options())));
    return all;
  }
}
