package io.unmix.internal.job;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.evaluation.TrainingFile;
import io.unmix.internal.format.tiff.TileCodec;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.model.Model;
import io.unmix.internal.model.ModelJson;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionGroup;
import io.unmix.internal.option.OptionSet;
import io.unmix.internal.option.Settings;
import io.unmix.internal.option.ValueType;
import io.unmix.internal.recipe.Task;
import io.unmix.internal.recipe.TrainTask;
import io.unmix.internal.report.Report;
import io.unmix.internal.result.DetectionTable;
import io.unmix.internal.result.MapFormat;
import io.unmix.internal.result.Maps;
import io.unmix.internal.result.StoredModel;
import io.unmix.internal.result.StoredResult;
import io.unmix.internal.stage.abundance.Layer;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.progress.Progress;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.training.TrainingOptions;
import io.unmix.internal.storage.Storage;
import io.unmix.internal.zones.Areas;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Everything that decides a job's result, apart from the image. */
public final class JobOptions {
  public static final OptionGroup MAPS = new OptionGroup("Maps");
  static final Option<MapFormat> FORMAT =
      MAPS.word("format", MapFormat.ENVI)
          .everyday()
          .help("The format of the abundances: %s.", ValueType.words(MapFormat.class).expected());

  static final Option<TileCodec> COMPRESSION =
      MAPS.word("compression", TileCodec.DEFLATE)
          .onlyWith(FORMAT, MapFormat.COG)
          .help("the tiles' codec: deflate, which every reader opens, or the faster zstd.");

  static final Option<Boolean> ORTHORECTIFY =
      MAPS.toggle("orthorectify")
          .help("Place the maps through the product's own lookup table (EMIT's GLT).");

  /** What every job offers beside its task's options. */
  public static final OptionSet READING = () -> OptionSet.all(InputOptions.GROUP, Places.AOI);

  /** What a job offers whose maps are abundances. */
  public static final OptionSet AREAS = () -> OptionSet.all(Places.ZONES, Places.ZONE_FIELD);

  /** What a job offers whose abundances known fractions can calibrate. */
  public static final OptionSet CALIBRATION = CalibrationTable.GROUP;

  final Task task;
  final Settings settings;
  final SceneOptions scene;
  final Places places;
  final Optional<CalibrationTable> calibration;

  /** Nothing unless the model is to be learned from known fractions. */
  final Optional<Training> training;

  /** One for each option that names spectra. */
  final List<SpectraFiles> spectra;

  /** Those of reading these files, which hold for every image. */
  final List<Notice> notices;

  /** The model that is applied, if one is. */
  final Optional<StoredModel> applied;

  private @Nullable String methodFingerprint;

  /** Checks the settings that the task has left, and reads the files that they name. */
  public JobOptions(Task task, Optional<StoredModel> applied, Storage storage, Progress listener) {
    this.task = task;
    this.applied = applied;
    Settings given = task.settings();
    MAPS.check(given);
    settings = InputOptions.absolute(given, storage);
    scene = InputOptions.scene(given, storage);
    Stages heard = new Stages(listener);
    spectra =
        LibraryOptions.SPECTRA.stream()
            .filter(given::has)
            .map(option -> SpectraFiles.read(option, given, storage, heard::notice))
            .toList();
    places = Places.read(given, storage, heard::notice);
    calibration = CalibrationTable.read(given, storage);
    training =
        task instanceof TrainTask train
            ? Optional.of(new Training(train, new TrainingFile(given, storage, heard::notice)))
            : Optional.empty();
    notices = heard.notices();
    given.refuseIf(
        given.has(Places.ZONES) && !mapsAbundances(),
        "%s does not apply to a model of targets",
        Places.ZONES);
    given.refuseIf(
        calibration.isPresent() && training.isPresent(),
        "%s and %s both give known fractions. Give one of them",
        CalibrationTable.CALIBRATION,
        TrainingOptions.TRAINING);
    given.refuseIf(
        calibration.isPresent()
            && applied.filter(stored -> stored.model().kind() != Model.Kind.LINEAR).isPresent(),
        "%s is for a model of run, extract or nmf",
        CalibrationTable.CALIBRATION);
  }

  /** Whether the images of the command line are the bands of one. */
  public boolean stacks() {
    return scene.stack();
  }

  /** The files whose spectra become materials, and do not only lend their names. */
  Optional<SpectraFiles> materials() {
    return spectra.stream()
        .filter(files -> !files.option().equals(LibraryOptions.IDENTIFY))
        .findFirst();
  }

  /** Whether the result keeps the spectra that were taken from the image, with their classes. */
  boolean savesSpectra() {
    return materials().filter(files -> !files.places().isEmpty()).isPresent()
        && settings.has(LibraryOptions.CLASSES)
        && mapsAbundances();
  }

  /** Whether the result has abundances, and so areas. */
  boolean mapsAbundances() {
    return task.layers().contains(Layer.ABUNDANCES);
  }

  /** The format of the first map, if there is one. */
  Optional<MapFormat> maps() {
    return task.layers().isEmpty() ? Optional.empty() : Optional.of(settings.get(FORMAT));
  }

  /** A number of bands that settles an image's ambiguous axes, or 0. */
  int expectedBands() {
    return materials()
        .filter(files -> files.places().isEmpty())
        .flatMap(SpectraFiles::library)
        .map(given -> given.library().bands())
        .or(() -> applied.map(stored -> stored.model().bands().total()))
        .orElse(0);
  }

  /** What the files that the options name hold, as text for the fingerprint. */
  List<String> contents() {
    List<String> contents = new ArrayList<>();
    applied.ifPresent(stored -> contents.add(ModelJson.write(stored.model())));
    spectra.forEach(files -> contents.addAll(files.contents()));
    contents.addAll(places.contents());
    calibration.ifPresent(table -> contents.add(table.contents()));
    training.ifPresent(own -> contents.addAll(own.contents()));
    return contents;
  }

  /** The files of the result. */
  public List<String> files() {
    List<String> files = new ArrayList<>(Maps.files(settings.get(FORMAT), task.layers()));
    maps().ifPresent(format -> files.add(mapsAbundances() ? Areas.FILE : DetectionTable.FILE));
    training.ifPresent(own -> files.add(TrainingFile.PIXELS));
    if (savesSpectra()) {
      files.add(SpectraFiles.SAVED);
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
    all.putAll(task.options());
    training.ifPresent(
        own -> all.put(TrainingOptions.TRAINING.name(), own.file().source().toString()));
    spectra.forEach(files -> all.putAll(files.settings().describe(files.option().options())));
    maps().ifPresent(format -> all.putAll(settings.describe(MAPS.options())));
    return all;
  }
}
