package io.unmix.internal.format.sidecar;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.georef.GeoTiffFields;
import io.unmix.internal.georef.Losses;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Completes an image from the .aux.xml, world and .prj files beside it, in GDAL's order. */
public final class Sidecars {
  private final Neighbours neighbours;
  private final Optional<AuxFile> aux;
  private final Consumer<Notice> notices;

  /** Reads the .aux.xml file, if there is one. */
  public Sidecars(Neighbours neighbours, Consumer<Notice> notices) throws IOException {
    this.neighbours = neighbours;
    this.notices = notices;
    aux = AuxFile.beside(neighbours);
  }

  /** For a TIFF file, whose own fields the .aux.xml file overrides, except for the scale. */
  public ImageInfo overriding(ImageInfo info) throws IOException {
    return placed(
        aux.map(
                a ->
                    a.items(info.bands(), true)
                        .describe(info, notices)
                        .keepingScaleOf(info)
                        .over(info))
            .orElse(info),
        true,
        true);
  }

  /** For a file whose header has the last word. GDAL reads no world file for an ENVI image. */
  public ImageInfo completing(ImageInfo info, boolean envi) throws IOException {
    return placed(
        aux.map(a -> a.items(info.bands(), !envi).describe(info, notices).under(info)).orElse(info),
        false,
        !envi);
  }

  private ImageInfo placed(ImageInfo info, boolean overrides, boolean worldFile)
      throws IOException {
    Optional<MapGrid> own = MapGrid.of(info.georeference());
    List<Location> used = new ArrayList<>();
    Optional<double[]> transform =
        aux.filter(a -> overrides || own.isEmpty()).flatMap(AuxFile::transform);
    if (transform.isPresent()) {
      used.add(aux.orElseThrow().file());
    } else if (own.isPresent()) {
      transform = own.map(MapGrid::transform);
    } else {
      Optional<Location> world = worldFile ? WorldFile.beside(neighbours) : Optional.empty();
      if (world.isEmpty()) {
        aux.filter(a -> a.hasPoints() && !Losses.hasPoints(info.georeference()))
            .ifPresent(a -> lose("control points", a.file()));
        return info;
      }
      used.add(world.get());
      transform = Optional.of(WorldFile.read(world.get()));
    }
    double[] t = transform.orElseThrow();
    MapGrid stated =
        own.map(grid -> grid.at(t))
            .orElseGet(() -> GeoTiffFields.grid(info.georeference().tiffFields(), t));
    // A system that only the image's own format can state is carried along as it is written.
    boolean opaque = !stated.hasSystem() && Losses.statesSystem(info.georeference());
    MapGrid grid = inSystem(stated, overrides, stated.hasSystem() || opaque, used);
    if (own.isPresent()
        && Arrays.equals(t, own.get().transform())
        && grid.system().equals(own.get().system())) {
      return info;
    }
    if (opaque && !grid.hasSystem()) {
      lose("coordinate system", info.file());
    }
    if (own.isPresent() && !own.get().matches(grid, info.lines(), info.samples())) {
      notices.accept(
          Notice.note(
              "sidecar-map",
              used.get(0).name()
                  + " places "
                  + info.file().name()
                  + " elsewhere than its own fields do, and is followed, as in GDAL."));
    }
    return info.with(grid.georeference()).withFiles(used);
  }

  private MapGrid inSystem(MapGrid grid, boolean overrides, boolean stated, List<Location> used)
      throws IOException {
    Optional<Location> source =
        aux.filter(a -> !a.system().isEmpty() && (overrides || !stated)).map(AuxFile::file);
    String system = aux.map(AuxFile::system).orElse("");
    if (source.isEmpty() && !stated) {
      source = neighbours.find(neighbours.stem() + ".prj", neighbours.file().name() + ".prj");
      system =
          source.isEmpty()
              ? ""
              : Text.decode(source.get().readAll(Limits.HEADER_BYTES, "a .prj file"));
    }
    if (source.isEmpty()) {
      return grid;
    }
    MapGrid found = MapGrid.of(grid.transform(), system.strip());
    if (!found.hasSystem()) {
      lose("coordinate system", source.get());
      return grid;
    }
    used.add(source.get());
    return found;
  }

  private void lose(String what, Location source) {
    notices.accept(
        Notice.note(
            "georeference-lost",
            "The maps will lack the "
                + what
                + " in "
                + source.name()
                + ", which Unmix cannot carry over."));
  }
}
