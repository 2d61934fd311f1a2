package io.unmix.internal.georef;

import static io.unmix.internal.georef.Parameter.LATITUDE;

import io.unmix.internal.math.linalg.Spectra;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.sis.referencing.operation.transform.DefaultMathTransformFactory;
import org.apache.sis.referencing.operation.transform.MathTransforms;
import org.jspecify.annotations.Nullable;
import org.opengis.referencing.operation.MathTransform;
import org.opengis.util.FactoryException;

/**
 * Converts between a system's x and y, and degrees of longitude and latitude on its own datum.
 *
 * @param transform null if x and y are angles themselves
 * @param unit the system's, in metres or in degrees
 * @param meridian the longitude opposite to the one along which the map is cut open
 */
public record MapProjection(@Nullable MathTransform transform, double unit, double meridian) {
  /** Nothing if the system or its projection is unknown. */
  public static Optional<MapProjection> of(MapGrid grid) {
    return Definition.of(grid).flatMap(MapProjection::of);
  }

  static Optional<MapProjection> of(Definition system) {
    double unit = Systems.unitSize(system.text());
    if (system.method().isEmpty()) {
      double degrees = unit / Systems.DEGREE;
      return Optional.of(new MapProjection(null, (float) degrees == 1 ? 1 : degrees, 0));
    }
    Sis.silence();
    try {
      return Optional.of(
              new MapProjection(transform(system), unit, system.value(Parameter.LONGITUDE)))
          .filter(found -> !Epsg.isLossy(system.text().code()));
    } catch (FactoryException | IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  /** From degrees to metres. Fails unless SIS has the method, and that takes every parameter. */
  private static MathTransform transform(Definition system) throws FactoryException {
    boolean secant = system.is(Projection.POLAR) && Math.abs(system.value(LATITUDE)) != 90;
    Projection projection = Projection.named(system.method()).orElse(null);
    boolean sphereOnly =
        projection == Projection.STEREOGRAPHIC || projection == Projection.EQUIDISTANT;
    // SIS has further methods, in which it lies kilometres from PROJ.
    if (projection == null || (sphereOnly && system.flattening() != 0)) {
      throw new FactoryException(system.method() + " is not known to agree with PROJ's");
    }
    String method =
        switch (projection) {
          case POLAR -> secant ? "Polar Stereographic (variant B)" : projection.wkt;
          case STEREOGRAPHIC -> Projection.DOUBLE_STEREOGRAPHIC.wkt;
          case EQUIDISTANT -> "Azimuthal Equidistant (Spherical)";
          default -> projection.wkt;
        };
    var builder = DefaultMathTransformFactory.provider().builder(method);
    Map<Parameter, Double> left = new HashMap<>(system.values());
    // The false origin is added below, since SIS would scale a cylindrical equal-area one.
    left.keySet().removeIf(Parameter::isLength);
    for (var descriptor : builder.parameters().getDescriptor().descriptors()) {
      String name = descriptor.getName().getCode();
      for (Parameter known : Parameter.named(name).stream().toList()) {
        Double value = left.remove(secant && known == Parameter.PARALLEL ? LATITUDE : known);
        builder.parameters().parameter(name).setValue(value == null ? known.usual() : value);
      }
    }
    if (!left.isEmpty()) {
      throw new FactoryException(method + " does not take " + left.keySet());
    }
    // PROJ and Esri take the equatorial radius for these, and SIS a mean one.
    double flattening = method.matches("Equirectangular|Mollweide") ? 0 : system.flattening();
    builder.parameters().parameter("semi_major").setValue(system.radius());
    builder.parameters().parameter("semi_minor").setValue(system.radius() * (1 - flattening));
    double sign = system.is(Projection.SOUTHWARD) ? -1 : 1;
    double[] origin = {system.value(Parameter.EASTING), system.value(Parameter.NORTHING)};
    return MathTransforms.concatenate(
        builder.create(), MathTransforms.scale(sign, sign), MathTransforms.translation(origin));
  }

  /** The longitude and the latitude; NaN or nonsense for a place beside the globe. */
  public double[] toDegrees(double x, double y) {
    double[] place = {x * unit, y * unit};
    return transform == null ? place : Sis.apply(transform, true, place);
  }

  /** The x and the y; NaN or nonsense where the map does not reach. */
  public double[] fromDegrees(double longitude, double latitude) {
    double near =
        transform == null ? longitude : meridian + Math.IEEEremainder(longitude - meridian, 360);
    return Spectra.scaled(Sis.apply(transform, false, near, latitude), 1 / unit);
  }
}
