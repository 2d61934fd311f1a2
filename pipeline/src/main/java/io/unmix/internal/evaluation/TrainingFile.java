package io.unmix.internal.evaluation;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.evaluation.PlotDraw.Drawn;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.format.vector.VectorFile;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.Settings;
import io.unmix.internal.recipe.ClassNames;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.spark.Passes;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.training.TrainingOptions;
import io.unmix.internal.stage.training.TrainingSet;
import io.unmix.internal.stage.training.TrainingSet.Plot;
import io.unmix.internal.storage.BadFileException;
import io.unmix.internal.storage.Location;
import io.unmix.internal.storage.Storage;
import io.unmix.internal.zones.Placement;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A reference to learn from. It is laid on the images as it would be on their maps. */
public final class TrainingFile {
  /** In a result: the line and the sample of each place of its image that was trained on. */
  public static final String PIXELS = "training_pixels.csv";

  /** Each task returns a whole draw, so their number bounds what the driver receives. */
  private static final int MOST_TASKS = 16;

  /** Of an image's places, at most this share may be left out for wrong fractions. */
  private static final double FEW = 0.1;

  private final VectorFile source;
  private final Reference reference;
  private final Settings settings;

  /**
   * The pixels that were drawn.
   *
   * @param pixels by image, the line and the sample of each
   */
  public record Gathered(TrainingSet set, List<List<double[]>> pixels) {}

  /** Opens the file that the settings name. */
  public TrainingFile(Settings settings, Storage storage, Consumer<Notice> notices) {
    this.settings = settings;
    source = VectorFile.of(settings.get(TrainingOptions.TRAINING), storage);
    List<String> names =
        settings.find(TrainingOptions.NAMES).stream()
            .flatMap(list -> Arrays.stream(list.split(",", -1)).map(String::strip))
            .toList();
    boolean features = source.hasCoordinates();
    // Beside a library, the option may name a column of that alone.
    Optional<String> field =
        settings
            .find(LibraryOptions.CLASSES)
            .filter(name -> !settings.has(LibraryOptions.ENDMEMBERS) || (features && has(name)));
    ReferenceFile file =
        new ReferenceFile(
            source,
            field,
            "",
            features && field.isEmpty() ? List.of() : names,
            settings.find(TrainingOptions.MIN_COVER),
            settings
                .find(TrainingOptions.WITHIN)
                .filter(days -> settings.has(TrainingOptions.WITHIN)));
    try {
      reference = file.open(names, notices);
    } catch (IOException e) {
      throw source.file().refuse("cannot be read", e);
    }
    for (String name : features && field.isEmpty() ? names : List.<String>of()) {
      if (ClassNames.places(List.of(name), reference.names())[0] < 0) {
        throw source
            .file()
            .refuse("it has no field " + Text.quote(name) + " for --reference-names");
      }
    }
    if (reference.names().isEmpty()) {
      throw source.file().refuse(KnownFractions.UNNAMED);
    }
  }

  private boolean has(String field) {
    return source.read(new VectorFile.Wanted(field, true), notice -> {}).column(field).isPresent();
  }

  /** The file, with its absolute path. */
  public VectorFile source() {
    return source;
  }

  /** What decides a result: the digest of some features, or the classes of an image. */
  public String contents() {
    return reference instanceof VectorReference features
        ? features.layer().digest()
        : reference.names().toString();
  }

  /** The files of an image, which are too large to be known by their contents. */
  public List<Location> files() {
    return reference instanceof RasterReference image
        ? image.fractions().info().files()
        : List.of();
  }

  /**
   * Has the executors draw the training pixels of some images with the same bands. An image of a
   * batch need not have any.
   */
  public Gathered gather(Passes passes, List<Scene> scenes) {
    List<BadFileException> misses = new ArrayList<>();
    Optional<PlotDraw> all = Optional.empty();
    for (int image = 0; image < scenes.size(); image++) {
      try {
        PlotDraw own = draw(passes, scenes.get(image), image);
        all = Optional.of(all.map(own::merge).orElse(own));
      } catch (BadFileException e) {
        misses.add(e);
        if (!e.blames(source.file()) || misses.size() == scenes.size()) {
          throw e;
        }
        String name = scenes.get(image).info().file().name();
        passes.stages().note("not-trained-on", "Not training on " + name + ": " + e.getMessage());
      }
    }
    List<Drawn> drawn = all.orElseThrow().places();
    if (drawn.isEmpty()) {
      throw source
          .file()
          .refuse(
              "it gives fractions for no valid pixel. Check its georeference, and the clouds; polygons of classes must cover whole pixels together, unless --min-cover allows less");
    }
    return interpret(drawn, scenes, passes.stages());
  }

  private PlotDraw draw(Passes passes, Scene scene, int image) {
    Overlay places;
    try {
      places = reference.on(new SceneValues(scene), passes.stages()::notice);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    long seed = settings.get(CommonOptions.SEED);
    int most = TrainingSet.mostPlots(scene.bands().length);
    int columns = reference.size();
    boolean ofImage = reference instanceof RasterReference;
    int windows = places.windows().size();
    int tasks =
        Math.max(
            1, Math.min(windows, Math.min(MOST_TASKS, 2 * passes.spark().defaultParallelism())));
    Passes.Shared<Overlay> shared = passes.share(places, true);
    return passes
        .blocks(passes.tasks(IntStream.range(0, tasks)))
        .aggregate(
            task -> {
              PlotDraw draw = new PlotDraw(image, seed, most, columns, ofImage);
              for (int window = task.next(); window < windows; window += tasks) {
                shared.get().windows().get(window).read(draw);
              }
              return draw;
            },
            PlotDraw::merge);
  }

  /** Finds the classes among the columns and their unit, and keeps the places that they fill. */
  private Gathered interpret(List<Drawn> drawn, List<Scene> scenes, Stages stages) {
    ClassColumns classes = classes(drawn.stream().map(Drawn::truth).toList());
    List<Function<double[], double[]>> grids =
        scenes.stream().map(scene -> toGridOf(scenes.get(0).info(), scene.info())).toList();
    List<List<double[]>> pixels =
        scenes.stream().<List<double[]>>map(scene -> new ArrayList<>()).toList();
    boolean image = reference instanceof RasterReference;
    List<Plot> plots = new ArrayList<>();
    List<Plot> wrong = new ArrayList<>();
    for (Drawn place : drawn) {
      int bands = place.values().length - 2;
      double[] at = Arrays.copyOfRange(place.values(), bands, bands + 2);
      double[] fractions =
          Arrays.stream(classes.columns())
              .mapToDouble(c -> place.truth()[c] / classes.whole())
              .toArray();
      double cover = image ? Math.min(1, Spectra.total(fractions)) : 1;
      if (cover >= settings.get(TrainingOptions.MIN_COVER) - 1e-6) {
        Plot plot =
            new Plot(
                Arrays.copyOf(place.values(), bands),
                Spectra.scaled(fractions, 1 / cover),
                grids.get(place.image()).apply(at));
        (plot.addsUp() ? plots : wrong).add(plot);
        pixels.get(place.image()).add(at);
      }
    }
    if (!image || wrong.size() > FEW * drawn.size()) {
      plots.addAll(wrong);
    }
    if (plots.size() < drawn.size()) {
      stages.note(
          "partly-covered",
          Text.format(
              "Leaving out %,d of the %,d pixels that were drawn from %s, whose fractions are under --min-cover or over the whole.",
              drawn.size() - plots.size(), drawn.size(), source.file().name()));
    }
    return new Gathered(
        new TrainingSet(
            source.file().shownName(),
            Arrays.stream(classes.columns()).mapToObj(reference.names()::get).toList(),
            plots,
            image),
        pixels);
  }

  private ClassColumns classes(List<double[]> rows) {
    int[] all = IntStream.range(0, reference.size()).toArray();
    if (reference instanceof RasterReference image
        && image.classes()
        && !settings.has(TrainingOptions.NAMES)) {
      // A legend lists the classes of a whole country.
      int[] met =
          Arrays.stream(all).filter(c -> rows.stream().anyMatch(row -> row[c] > 0)).toArray();
      return new ClassColumns(met, 1);
    }
    return ClassColumns.completing(all, rows)
        .or(() -> ClassColumns.among(rows))
        .orElseThrow(
            () ->
                source
                    .file()
                    .refuse(
                        "the fractions of "
                            + KnownFractions.quoted(reference.names().stream())
                            + " do not add up to 1 or to 100 in most places. Learning needs all classes of the ground, so add one for the rest"));
  }

  /** Takes a line and a sample of one image to those of the first, where folds can compare them. */
  static Function<double[], double[]> toGridOf(ImageInfo first, ImageInfo image) {
    MapGrid own = MapGrid.of(image.georeference()).filter(MapGrid::hasSystem).orElse(null);
    if (own == null
        || MapGrid.of(first.georeference())
            .filter(grid -> grid.hasSystem() && !grid.matches(own, first.lines(), first.samples()))
            .isEmpty()) {
      return at -> at;
    }
    Placement placement = new Placement(own, image.file(), first);
    return at -> {
      double[] there = placement.pixel(own.place(at[0] + 0.5, at[1] + 0.5));
      return Double.isFinite(there[0] + there[1])
          ? new double[] {Math.floor(there[1]), Math.floor(there[0])}
          : at;
    };
  }
}
