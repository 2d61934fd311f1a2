package io.unmix.internal.georef;

import static io.unmix.internal.georef.Projection.LATITUDE;

import io.unmix.internal.math.linalg.Spectra;
import java.io.Serializable;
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
public record MapProjection(@Nullable MathTransform transform, double unit, double meridian)
    implements Serializable {
  private static final String SECANT = "Polar Stereographic (variant B)";

  /** Nothing if the system or its projection is unknown. */
  public static Optional<MapProjection> of(MapGrid grid) {
    return Definition.of(grid).flatMap(MapProjection::of);
  }

  static Optional<MapProjection> of(Definition system) {
    double unit = system.text().unit();
    if (system.method().isEmpty()) {
      double degrees = unit / Wkt.DEGREE;
      return Optional.of(new MapProjection(null, (float) degrees == 1 ? 1 : degrees, 0));
    }
    Sis.silence();
    try {
      var found = new MapProjection(transform(system), unit, system.value(Projection.LONGITUDE));
      return Epsg.isLossy(system.text().code()) ? Optional.empty() : Optional.of(found);
    } catch (FactoryException | IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  /** From degrees to metres. Fails unless SIS has the method, and that takes every parameter. */
  private static MathTransform transform(Definition system) throws FactoryException {
    boolean secant = system.is(Projection.POLAR) && Math.abs(system.value(LATITUDE)) != 90;
    // SIS has further methods, in which it lies kilometres from PROJ.
    Term known =
        Term.named("projection", system.method())
            .filter(
                it -> system.is(it.name()) && (it.value().isEmpty() || system.flattening() == 0))
            .orElseThrow(() -> new FactoryException(system.method() + " differs from PROJ's"));
    String method = known.value().isEmpty() ? known.name() : known.value();
    var builder = DefaultMathTransformFactory.provider().builder(secant ? SECANT : method);
    var parameters = builder.parameters();
    Map<String, Double> left = new HashMap<>(system.values());
    // The false origin is added below, since SIS would scale a cylindrical equal-area one.
    left.keySet()
        .removeIf(key -> key.startsWith("false") || system.value(key) == Projection.usual(key));
    for (var descriptor : parameters.getDescriptor().descriptors()) {
      String name = descriptor.getName().getCode();
      for (String key : Term.named("parameter", name).map(Term::name).stream().toList()) {
        Double value = left.remove(secant && key.equals(Projection.PARALLEL) ? LATITUDE : key);
        parameters.parameter(name).setValue(value == null ? Projection.usual(key) : value);
      }
    }
    if (!left.isEmpty()) {
      throw new FactoryException(method + " does not take " + left.keySet());
    }
    // PROJ and Esri take the equatorial radius for these, and SIS a mean one.
    double flattening = method.matches("Equirectangular|Mollweide") ? 0 : system.flattening();
    parameters.parameter("semi_major").setValue(system.radius());
    parameters.parameter("semi_minor").setValue(system.radius() * (1 - flattening));
    double sign = system.is(Projection.SOUTHWARD) ? -1 : 1;
    double[] origin = {system.value(Projection.EASTING), system.value(Projection.NORTHING)};
    return MathTransforms.concatenate(
        builder.create(), MathTransforms.scale(sign, sign), MathTransforms.translation(origin));
  }

  /** The longitude and the latitude; NaN or nonsense for a place beside the globe. */
  public double[] toDegrees(double[] place) {
    return Sis.apply(transform, true, Spectra.scaled(place, unit));
  }

  /** The x and the y; NaN or nonsense where the map does not reach. */
  public double[] fromDegrees(double longitude, double latitude) {
    double near =
        transform == null ? longitude : meridian + Math.IEEEremainder(longitude - meridian, 360);
    return Spectra.scaled(Sis.apply(transform, false, near, latitude), 1 / unit);
  }
}
