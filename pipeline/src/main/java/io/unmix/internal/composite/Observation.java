package io.unmix.internal.composite;

import io.unmix.internal.format.Formats;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.result.Maps;
import io.unmix.internal.result.StoredModel;
import io.unmix.internal.result.StoredResult;
import io.unmix.internal.scene.Acquisition;
import io.unmix.internal.scene.Origin;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Inputs;
import io.unmix.internal.storage.Location;
import io.unmix.internal.summary.Summary;
import io.unmix.internal.text.Words;
import io.unmix.internal.zones.Areas;
import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A finished result, opened as a part of a composite.
 *
 * @param overpass the same for all tiles that were cut from one acquisition
 * @param fractions whether its abundances are shares of the ground
 * @param files those that were read for it
 */
public record Observation(
    Location directory,
    Summary summary,
    Raster maps,
    MapGrid grid,
    String overpass,
    boolean fractions,
    Inputs files) {
  /** The names that Unmix gives, which say nothing of what a material is. */
  private static final Pattern NUMBERED = Pattern.compile("material_\\d+");

  /** Spectra that differ by less have only been rounded. */
  private static final double SAME_SPECTRUM = 1e-4;

  /** Opens the maps of a result, and refuses one that has none on a map grid. */
  static Observation of(Location directory, StoredResult stored, Inputs files) throws IOException {
    Summary summary = stored.summary();
    String name = summary.run().files().get(0);
    if (!name.startsWith(Maps.ABUNDANCES)) {
      throw directory.refuse("this result has no abundances to composite. Leave it out");
    }
    Raster maps = Formats.openImage(directory.child(name), ReadOptions.automatic(notice -> {}));
    MapGrid grid =
        MapGrid.of(maps.info().georeference())
            .orElseThrow(
                () ->
                    directory.refuse(
                        "its maps lie on no map grid. Georeference its image, or map it with --orthorectify"));
    if (maps.info().bands() != summary.materials().size()) {
      throw maps.info()
          .file()
          .refuse("it no longer has a band for each material. Run its job again");
    }
    List<Areas.Row> areas = Areas.in(directory).rows();
    boolean fractions =
        summary.validPixels() == 0
            || (!areas.isEmpty() && Double.isFinite(areas.get(0).meanFraction()));
    return new Observation(
        directory, summary, maps, grid, overpass(directory, summary), fractions, files);
  }

  /**
   * Before version 0.2.0, only the image's name told it. One that is unknown is the result's own.
   */
  private static String overpass(Location directory, Summary summary) {
    Summary.Image image = summary.image();
    String named =
        summary.isComposite()
            ? ""
            : Origin.NONE.completed(image.path(), Objects.toString(image.date(), "")).overpass();
    return Objects.toString(image.overpass(), named.isEmpty() ? directory.toString() : named);
  }

  /** The first and the last day that it shows; none if it has no date. */
  public List<LocalDate> days() {
    return Stream.of(summary.image().date(), summary.lastDay())
        .filter(date -> date != null && !Acquisition.dateIn(date).isEmpty())
        .map(date -> LocalDate.parse(Acquisition.dateIn(date)))
        .toList();
  }

  /** The first day of its period. */
  public LocalDate start(Period period) {
    List<LocalDate> starts = days().stream().map(period::start).distinct().toList();
    if (starts.size() != 1) {
      throw directory.refuse(
          starts.isEmpty()
              ? "this result has no date, which --period needs. Leave it out, or put a date such as 2021-06-30 in its image's name and map that again"
              : "this composite spans more than one "
                  + period
                  + ". Name the results that it was made from");
    }
    return starts.get(0);
  }

  /** Refuses this result unless its materials are those of another, in any order. */
  void checkAlike(Observation first) {
    List<String> names = summary.materials();
    if (!Set.copyOf(names).equals(Set.copyOf(first.summary.materials()))) {
      throw directory.refuse(
          Text.format(
              "it maps %s, but %s maps %s. Map all images with the same --endmembers and --classes",
              Words.listed(names), first.directory, Words.listed(first.summary.materials())));
    }
    if (names.stream().anyMatch(NUMBERED.asMatchPredicate()) && !sharesSpectra(first)) {
      throw directory.refuse(
          Text.format(
              "its materials are only numbered, and their spectra are not those of %s. Map all images with --shared-endmembers, or apply one result to the others",
              first.directory));
    }
  }

  private boolean sharesSpectra(Observation other) {
    if (origin().equals(other.origin())) {
      return true;
    }
    if (Stream.of(this, other).anyMatch(each -> each.summary.isComposite())) {
      return false;
    }
    Endmembers own = StoredModel.read(directory).model().endmembers().mapped();
    Endmembers its = StoredModel.read(other.directory).model().endmembers().mapped();
    return IntStream.range(0, own.rank())
        .filter(j -> NUMBERED.matcher(own.names().get(j)).matches())
        .allMatch(
            j -> isSame(own.spectra()[j], its.spectra()[its.names().indexOf(own.names().get(j))]));
  }

  private static boolean isSame(double[] one, double[] other) {
    return one.length == other.length
        && Spectra.distance(one, other) <= SAME_SPECTRUM * Spectra.norm(one);
  }

  /** The model or the files that its spectra came from, and which each sensor resamples. */
  private String origin() {
    return Stream.of("model", "endmembers")
        .map(summary.run().options()::get)
        .filter(Objects::nonNull)
        .map(source -> source.toString().replaceAll("^\\[|]$|/(model\\.json|endmembers\\.csv)", ""))
        .findFirst()
        .orElse(directory.toString());
  }
}
