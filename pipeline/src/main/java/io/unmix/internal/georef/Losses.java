package io.unmix.internal.georef;

import io.unmix.internal.scene.Georeference;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** What of a georeference each kind of output cannot state, in words for the user. */
public final class Losses {
  private static final String POINTS = "control points or camera model";
  private static final String SYSTEM = "coordinate system";

  /** GDAL reads no more of a well-known text in a GeoTIFF. */
  private static final int LONGEST_WKT = 2399;

  private Losses() {}

  /** What an ENVI header loses, if anything. */
  public static Optional<String> inEnvi(Georeference georeference) {
    Optional<MapGrid> grid = MapGrid.of(georeference);
    if (!georeference.enviFields().isEmpty()) {
      return Optional.empty();
    }
    if (grid.filter(found -> EnviMapInfo.write(found).isEmpty()).isPresent()) {
      return Optional.of("sheared grid");
    }
    return grid.filter(found -> found.hasSystem() && found.definition().isEmpty())
        .map(found -> SYSTEM)
        .or(() -> inGrid(georeference));
  }

  /** What a GeoTIFF loses, if anything. */
  public static Optional<String> inGeoTiff(Georeference georeference) {
    String text = "" + MapGrid.tiffFields(georeference).get(GeoTiffFields.TEXTS);
    if (text.startsWith(GeoTiffFields.WKT_MARK) && text.length() > LONGEST_WKT) {
      return Optional.of(SYSTEM);
    }
    return georeference.tiffFields().isEmpty() ? inGrid(georeference) : Optional.empty();
  }

  /** What a transform with a code or a well-known text loses, if anything. */
  public static Optional<String> inGrid(Georeference georeference) {
    Optional<MapGrid> grid = MapGrid.of(georeference);
    return grid.isEmpty()
        ? Optional.of(POINTS).filter(points -> hasPoints(georeference))
        : Optional.of(SYSTEM)
            .filter(system -> !grid.get().hasSystem() && statesSystem(georeference));
  }

  /** Whether an image is placed by control points or a camera model. */
  public static boolean hasPoints(Georeference georeference) {
    Set<Integer> tags = georeference.tiffFields().keySet();
    return tags.contains(GeoTiffFields.CAMERA_MODEL)
        || (tags.contains(GeoTiffFields.TIE_POINTS) && !tags.contains(GeoTiffFields.SCALE))
        || Stream.of("geo points", "rpc info").anyMatch(georeference.enviFields()::containsKey);
  }

  /** Whether an image names a coordinate system at all, be it one that is not understood. */
  public static boolean statesSystem(Georeference georeference) {
    return GeoTiffFields.keys(georeference.tiffFields()).given("any_system").length > 0
        || EnviMapInfo.statesSystem(georeference.enviFields());
  }
}
