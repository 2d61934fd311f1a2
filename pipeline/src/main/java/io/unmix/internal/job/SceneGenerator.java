package io.unmix.internal.job;

import io.unmix.error.BadInputException;
import io.unmix.internal.format.csv.EndmemberCsv;
import io.unmix.internal.format.envi.EnviHeaderWriter;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.library.Library;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.math.synthetic.RandomSpectra;
import io.unmix.internal.math.synthetic.SceneRecipe;
import io.unmix.internal.math.synthetic.SyntheticScene;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.result.MapLayout;
import io.unmix.internal.result.ScenePolygons;
import io.unmix.internal.scene.Georeference;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes a synthetic scene as ENVI, with its true endmembers and abundances beside it. */
public final class SceneGenerator {
  private static final double FIRST_NANOMETRES = 400;
  private static final double LAST_NANOMETRES = 2500;

  private final SceneRecipe recipe;
  private final Endmembers endmembers;
  private final Wavelengths wavelengths;
  private final SyntheticScene scene;

  private SceneGenerator(SceneRecipe recipe, Endmembers endmembers, Wavelengths wavelengths) {
    this.recipe = recipe;
    this.endmembers = endmembers;
    this.wavelengths = wavelengths;
    scene = new SyntheticScene(recipe, endmembers.spectra());
  }

  /** A scene of random smooth spectra from 400 to 2500 nm. */
  public static SceneGenerator ofRandomSpectra(SceneRecipe recipe, int rank, int bands) {
    if (rank < 1 || rank > Limits.RANK || bands < 2 || bands > Limits.BANDS) {
      throw new BadInputException(
          Text.format(
              "--rank must be 1 to %d and --bands 2 to %d, got %d and %d",
              Limits.RANK, Limits.BANDS, rank, bands));
    }
    double[] centres = new double[bands];
    Arrays.setAll(
        centres,
        b ->
            Math.rint(
                    100
                        * (FIRST_NANOMETRES
                            + (LAST_NANOMETRES - FIRST_NANOMETRES) * b / (bands - 1)))
                / 100);
    return new SceneGenerator(
        recipe,
        Endmembers.of(
            Endmembers.defaultNames(rank), RandomSpectra.draw(rank, bands, recipe.seed())),
        new Wavelengths(centres, new double[0], "nm"));
  }

  /** A scene of a library's spectra. */
  public static SceneGenerator ofLibrary(SceneRecipe recipe, Library library) {
    if (!Arrays.stream(library.spectra())
        .flatMapToDouble(Arrays::stream)
        .allMatch(v -> Math.abs(v) < 1e30)) {
      throw library.file().refuse("has missing values, so its spectra cannot be mixed");
    }
    return new SceneGenerator(
        recipe,
        Endmembers.of(library.names(), library.spectra()),
        library.wavelengths().inNanometres());
  }

  /** The names of the files: the image, its header, the endmembers, the abundances and theirs. */
  public static List<String> files(String stem) {
    return Stream.of(".img", ".hdr", "_endmembers.csv", "_abundances.img", "_abundances.hdr")
        .map(end -> stem + end)
        .toList();
  }

  /** The names of those files, and then of the training areas, the plots and the zones. */
  public static List<String> filesWithPolygons(String stem) {
    return Stream.concat(
            files(stem).stream(),
            Stream.of("_training", "_plots", "_zones").map(end -> stem + end + ".geojson"))
        .toList();
  }

  /** Places the scene on a map, and writes the {@link #filesWithPolygons}. */
  public void writeWithPolygons(List<Location> files) throws IOException {
    ScenePolygons polygons = new ScenePolygons(recipe, scene, endmembers.names());
    write(files, ScenePolygons.GRID.georeference());
    files.get(5).write(polygons.training());
    files.get(6).write(polygons.plots());
    files.get(7).write(polygons.zones());
  }

  /** Writes the {@link #files} to the places given for them. */
  public void write(List<Location> files) throws IOException {
    write(files, Georeference.NONE);
  }

  private void write(List<Location> files, Georeference georeference) throws IOException {
    int bands = endmembers.bands();
    Limits.checkShape(files.get(0), recipe.lines(), recipe.samples(), bands);
    try (OutputStream image = files.get(0).create();
        OutputStream truth = files.get(3).create()) {
      for (int line = 0; line < recipe.lines(); line++) {
        for (int sample = 0; sample < recipe.samples(); sample++) {
          double[] abundances = scene.abundances(line, sample);
          truth.write(floats(abundances));
          image.write(floats(scene.spectrum(line, sample, abundances)));
        }
      }
    }
    files
        .get(2)
        .write(
            EndmemberCsv.endmembers(endmembers, wavelengths, IntStream.range(0, bands).toArray()));
    MapLayout truth =
        new MapLayout(
            "",
            "True abundances",
            recipe.lines(),
            recipe.samples(),
            endmembers.names(),
            georeference);
    files.get(4).write(truth.enviHeader().toString());
    EnviHeaderWriter header =
        new EnviHeaderWriter("Synthetic scene from Unmix", recipe.lines(), recipe.samples(), bands);
    if (wavelengths.known()) {
      header.field("wavelength units", wavelengths.lengths() ? "Nanometers" : "Wavenumber");
      header.list(
          "wavelength", Arrays.stream(wavelengths.centres()).mapToObj(Text::number).toList());
    }
    MapGrid.enviFields(georeference).forEach(header::field);
    files.get(1).write(header.toString());
  }

  private static byte[] floats(double[] values) {
    ByteBuffer bytes =
        ByteBuffer.allocate(values.length * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    Arrays.stream(values).forEach(value -> bytes.putFloat((float) value));
    return bytes.array();
  }
}
