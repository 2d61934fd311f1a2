package io.unmix.internal.georef;

import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.storage.Location;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.proj4j.BasicCoordinateTransform;
import org.locationtech.proj4j.CRSFactory;
import org.locationtech.proj4j.CoordinateReferenceSystem;
import org.locationtech.proj4j.CoordinateTransform;
import org.locationtech.proj4j.Proj4jException;
import org.locationtech.proj4j.ProjCoordinate;
import org.locationtech.proj4j.datum.Ellipsoid;

/** Takes coordinates from one system to another, through Proj4J. It serves one thread. */
public final class Reprojection {
  private static final double MEAN_RADIUS = 6371000;

  /** Systems whose shift to WGS 84 is missing or wrong in Proj4J's table. */
  private static final Set<Integer> WRONG_SHIFT = Set.of(3303, 4688, 6990, 6991);

  private final @Nullable CoordinateTransform transform;

  private Reprojection(@Nullable CoordinateTransform transform) {
    this.transform = transform;
  }

  /** Refuses systems that cannot be converted, in the name of a file. */
  public static Reprojection between(MapGrid from, MapGrid to, Location blamed) {
    if (from.system().equals(to.system())) {
      return new Reprojection(null);
    }
    String remedy = ". Convert it to the image's system with ogr2ogr -t_srs or gdalwarp -t_srs";
    CoordinateReferenceSystem[] systems =
        Stream.of(from, to)
            .map(
                grid ->
                    system(grid)
                        .orElseThrow(
                            () ->
                                blamed.refuse(
                                    "Unmix cannot convert between "
                                        + from.systemName()
                                        + " and "
                                        + to.systemName()
                                        + ", since it does not know "
                                        + grid.systemName()
                                        + remedy)))
            .toArray(CoordinateReferenceSystem[]::new);
    boolean oneEllipsoid =
        systems[0].getDatum().getEllipsoid().isEqual(systems[1].getDatum().getEllipsoid(), 1e-9);
    boolean tied = isTied(systems[0]) && isTied(systems[1]);
    Reprojection conversion =
        new Reprojection(new BasicCoordinateTransform(systems[0], systems[1]));
    boolean unshifted =
        (oneEllipsoid && !isTied(systems[0]) && !isTied(systems[1]))
            || (!conversion.shiftsDatum()
                && Stream.of(systems).allMatch(system -> isTied(system) || isGlobe(system)));
    if ((!tied && !unshifted)
        || WRONG_SHIFT.contains(from.epsg())
        || WRONG_SHIFT.contains(to.epsg())) {
      throw blamed.refuse(
          from.systemName()
              + " and "
              + to.systemName()
              + " lie on different datums, and Unmix does not know the shift between them"
              + remedy);
    }
    return conversion;
  }

  /** Grids on a round Earth, such as that of MODIS, take the latitudes of WGS 84 as they are. */
  private static boolean isGlobe(CoordinateReferenceSystem system) {
    Ellipsoid shape = system.getDatum().getEllipsoid();
    return shape.getEccentricitySquared() == 0 && Math.abs(shape.getA() / MEAN_RADIUS - 1) < 0.002;
  }

  /** Shifts that need a grid of corrections, as NAD27's does, are not known. */
  private static boolean isTied(CoordinateReferenceSystem system) {
    String text = system.getParameterString();
    return text.contains("+towgs84")
        || (text.contains("+datum") && !text.contains("NAD27"))
        || ProjText.isGlobal(system.getDatum().getEllipsoid().getA());
  }

  private static Optional<CoordinateReferenceSystem> system(MapGrid grid) {
    try {
      return ProjText.of(grid)
          .map(
              text -> {
                CoordinateReferenceSystem system =
                    new CRSFactory().createFromParameters(null, text);
                boolean silent = !text.matches(".*\\+(towgs84|datum|nadgrids).*") && isTied(system);
                // Proj4J shifts neither side if one has no datum.
                return silent
                    ? new CRSFactory().createFromParameters(null, text + " +towgs84=0,0,0")
                    : system;
              });
    } catch (Proj4jException | IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  /** To the longitude and latitude of the system's own datum, if its projection is known. */
  static Optional<Reprojection> toDegrees(MapGrid grid) {
    return system(grid)
        .map(
            system ->
                new Reprojection(new BasicCoordinateTransform(system, system.createGeographic())));
  }

  /** Whether it goes from one datum to another that lies more than a few metres from it. */
  public boolean shiftsDatum() {
    return transform != null
        && !Objects.equals(shift(transform.getSourceCRS()), shift(transform.getTargetCRS()));
  }

  private static List<Long> shift(CoordinateReferenceSystem system) {
    double[] parameters = system.getDatum().getTransformToWGS84();
    return parameters == null || Spectra.norm(parameters) < 10
        ? List.of()
        : Arrays.stream(parameters).limit(3).mapToObj(Math::round).toList();
  }

  /** The other system's x and y; NaN where it has none. */
  public double[] apply(double x, double y) {
    if (transform == null) {
      return new double[] {x, y};
    }
    try {
      ProjCoordinate moved =
          transform.transform(
              new ProjCoordinate(
                  transform.getSourceCRS().isGeographic() ? Math.IEEEremainder(x, 360) : x, y),
              new ProjCoordinate());
      return new double[] {moved.x, moved.y};
    } catch (Proj4jException | IllegalStateException e) {
      return new double[] {Double.NaN, Double.NaN};
    }
  }
}
