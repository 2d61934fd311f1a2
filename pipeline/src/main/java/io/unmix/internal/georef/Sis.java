package io.unmix.internal.georef;

import java.text.ParseException;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.apache.sis.io.wkt.Convention;
import org.apache.sis.io.wkt.WKTFormat;
import org.jspecify.annotations.Nullable;
import org.opengis.referencing.operation.MathTransform;
import org.opengis.referencing.operation.TransformException;

/** Calls of Apache SIS that its users here share. */
final class Sis {
  /** SIS would warn of each grid of corrections that is not installed. */
  private static final Logger LOG = Logger.getLogger("org.apache.sis");

  private Sis() {}

  static void silence() {
    LOG.setLevel(Level.OFF);
  }

  static Object parse(Wkt text) throws ParseException {
    silence();
    return new WKTFormat().parseObject(text.without("ID|AUTHORITY|USAGE").toString());
  }

  /** Version 2 of well-known text in version 1, the only one that an ENVI header takes. */
  static Optional<Wkt> restate(Wkt second) {
    try {
      WKTFormat first = new WKTFormat();
      first.setConvention(Convention.WKT1);
      Wkt text = Wkt.parse(first.format(parse(second))).orElseThrow().without("AUTHORITY");
      Definition system = Definition.of(text);
      // GDAL does not read SIS's words for the polar projection.
      return Optional.of(
          system.is(Projection.POLAR) && text.unit() == 1
              ? Projection.of(Projection.POLAR, system.values())
                  .over(system.geographic(), text.name(), 1)
              : text);
    } catch (ParseException | IllegalArgumentException | NoSuchElementException e) {
      return Optional.empty();
    }
  }

  /** NaN where the transform, or its inverse, does not reach. Null changes nothing. */
  static double[] apply(@Nullable MathTransform transform, boolean inverse, double... point) {
    double[] moved = point.clone();
    try {
      if (transform != null) {
        (inverse ? transform.inverse() : transform).transform(point, 0, moved, 0, 1);
      }
      return moved;
    } catch (TransformException e) {
      return new double[] {Double.NaN, Double.NaN};
    }
  }
}
